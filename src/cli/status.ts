import type { Reporter } from "../model/options.js";
import { withoutControls } from "../render/controls.js";
import type { Stream } from "./streams.js";

const PREFIX = "[tsgrox] ";
const FRAMES = "|/-\\";
const FRAME_MS = 120;
const ERASE_LINE = "\r\x1b[K";

function secondsSince(start: number): string {
  return `${((Date.now() - start) / 1000).toFixed(1)} s`;
}

/** Prints status lines. On a terminal, a live line below them shows the work under way. */
export function statusReporter(stream: Stream): Reporter {
  const isLive = stream.isTerminal && process.env.TERM !== "dumb";
  const said = new Set<string>();
  const running = new Set<{ work: string; start: number }>();
  let ticker: NodeJS.Timeout | undefined;
  let frame = 0;

  const print = (message: string): void => {
    const lines = withoutControls(message)
      .split("\n")
      .map((line) => `${PREFIX}${line}\n`);
    stream.write((ticker ? ERASE_LINE : "") + lines.join(""));
  };
  const tick = (): void => {
    const [oldest] = running;
    const line = `${PREFIX}${FRAMES[frame++ % FRAMES.length]} ${secondsSince(oldest!.start)} ${oldest!.work}`;
    stream.write(ERASE_LINE + withoutControls(line).slice(0, (process.stderr.columns || 80) - 1));
  };
  return {
    note: (message) => {
      if (!said.has(message)) print(message);
      said.add(message);
    },
    begin: (work, start = Date.now()) => {
      const task = { work, start };
      print(`${work} ...`);
      running.add(task);
      if (isLive) ticker ??= setInterval(tick, FRAME_MS);
      return (succeeded) => {
        running.delete(task);
        print(`${work}: ${succeeded ? "done in" : "stopped after"} ${secondsSince(task.start)}`);
        if (running.size > 0) return;
        clearInterval(ticker);
        ticker = undefined;
      };
    },
  };
}
