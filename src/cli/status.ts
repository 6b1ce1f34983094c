import type { Reporter } from "../model/options.js";
import { withoutControls } from "../render/controls.js";
import { environment } from "../util/environment.js";
import type { Stream } from "./streams.js";

const PREFIX = "[tsgrox] ";
/** Work that ends sooner is not mentioned. */
const QUIET_MS = 500;
const FRAMES = "|/-\\";
const FRAME_MS = 120;
const ERASE_LINE = "\r\x1b[K";

interface Task {
  work: string;
  start: number;
}

/** Shows the tasks that have proved slow. */
interface Progress {
  add(task: Task): void;
  remove(task: Task): void;
  /** Makes way for a note. */
  erase(): void;
}

/** One line that is redrawn while work goes on, and leaves nothing behind. */
function liveLine(stream: Stream): Progress {
  const tasks = new Set<Task>();
  let ticker: NodeJS.Timeout | undefined;
  let frame = 0;
  const draw = (): void => {
    const { work, start } = [...tasks][0]!;
    const seconds = ((Date.now() - start) / 1000).toFixed(1);
    const line = withoutControls(`${PREFIX}${FRAMES[frame++ % FRAMES.length]} ${seconds} s ${work}`);
    // A line that wrapped could not be erased.
    stream.write(ERASE_LINE + line.replace(/\s/g, " ").slice(0, stream.width() - 1));
  };
  const erase = (): void => {
    if (ticker) stream.write(ERASE_LINE);
  };
  return {
    erase,
    add: (task) => {
      tasks.add(task);
      ticker ??= setInterval(draw, FRAME_MS).unref();
      draw();
    },
    remove: (task) => {
      tasks.delete(task);
      if (tasks.size > 0) return;
      erase();
      clearInterval(ticker);
      ticker = undefined;
    },
  };
}

/** A line for a task, unless an earlier line already accounts for the wait. */
function plainLines(print: (message: string) => void): Progress {
  let announced: Task | undefined;
  return {
    erase: () => {},
    add: (task) => {
      if (announced) return;
      announced = task;
      print(`${task.work} ...`);
    },
    remove: (task) => {
      if (announced === task) announced = undefined;
    },
  };
}

/** Prints each note once, and shows work that takes over half a second. */
export function statusReporter(stream: Stream): Reporter {
  const said = new Set<string>();
  const print = (message: string): void => {
    const lines = withoutControls(message).split("\n");
    stream.write(lines.map((line) => `${PREFIX}${line}\n`).join(""));
  };
  const progress = stream.isTerminal && environment().TERM !== "dumb" ? liveLine(stream) : plainLines(print);
  return {
    note: (message) => {
      if (said.has(message)) return;
      said.add(message);
      progress.erase();
      print(message);
    },
    begin: (work, start = Date.now()) => {
      const task = { work, start };
      const timer = setTimeout(() => progress.add(task), Math.max(0, start + QUIET_MS - Date.now())).unref();
      return () => {
        clearTimeout(timer);
        progress.remove(task);
      };
    },
  };
}
