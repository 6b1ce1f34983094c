import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { statusReporter } from "../../src/cli/status.js";

const ERASE = "\r\x1b[K";

function watch(isTerminal, width = 80) {
  const writes = [];
  const reporter = statusReporter({ isTerminal, width: () => width, write: (text) => writes.push(text) });
  const written = () => writes.join("");
  /** What is left in view. */
  const screen = () =>
    written()
      .split("\n")
      .map((line) => line.split(ERASE).at(-1));
  return { reporter, written, screen };
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => vi.useRealTimers());

test.each([true, false])("quick work is not mentioned (terminal: %s)", (isTerminal) => {
  const { reporter, written } = watch(isTerminal);
  const end = reporter.begin("indexing x");
  vi.advanceTimersByTime(499);
  end(true);
  vi.advanceTimersByTime(5000);
  expect(written()).toBe("");
});

describe("on a terminal", () => {
  test("long work shows as one line, below any note, and is erased", () => {
    const { reporter, screen } = watch(true);
    const [first, second] = [reporter.begin("indexing x"), reporter.begin("indexing y")];
    vi.advanceTimersByTime(500);
    expect(screen()).toEqual([expect.stringMatching(/^\[tsgrox\] . 0\.5 s indexing x$/)]);
    reporter.note("a note");
    first(true);
    vi.advanceTimersByTime(600);
    expect(screen()).toEqual(["[tsgrox] a note", expect.stringMatching(/^\[tsgrox\] . 1\.1 s indexing y$/)]);
    second(false);
    vi.advanceTimersByTime(600);
    expect(screen()).toEqual(["[tsgrox] a note", ""]);
  });

  test("the line is cut to the width", () => {
    const { reporter, screen } = watch(true, 24);
    reporter.begin("indexing something long");
    vi.advanceTimersByTime(500);
    expect(screen()).toEqual(["[tsgrox] | 0.5 s indexi"]);
  });

  test("that cannot erase, lines are plain", () => {
    vi.stubEnv("TERM", "dumb");
    const { reporter, written } = watch(true);
    reporter.begin("indexing x");
    vi.advanceTimersByTime(900);
    expect(written()).toBe("[tsgrox] indexing x ...\n");
  });
});

describe("in a pipe", () => {
  test("long work gets one line, and work within it none", () => {
    const { reporter, written } = watch(false);
    const outer = reporter.begin("fetching x");
    const inner = reporter.begin("fetching what x needs");
    vi.advanceTimersByTime(9000);
    inner(true);
    outer(true);
    const next = reporter.begin("indexing x");
    vi.advanceTimersByTime(9000);
    next(true);
    expect(written()).toBe("[tsgrox] fetching x ...\n[tsgrox] indexing x ...\n");
  });

  test("work counts from when it began", () => {
    const { reporter, written } = watch(false);
    reporter.begin("scanning", Date.now() - 400);
    vi.advanceTimersByTime(100);
    expect(written()).toBe("[tsgrox] scanning ...\n");
  });
});
