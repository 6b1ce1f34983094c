import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { BIN, cleanEnv, tempDir } from "../support/project.js";

export function isInstalled(command) {
  return spawnSync("sh", ["-c", `command -v ${command}`]).status === 0;
}

/** A real terminal, on a tmux server of its own, with the built command on its path and a home of its own. */
export function openTerminal(app, command, { width = 100, env: more = {} } = {}) {
  const home = tempDir("home-");
  writeFileSync(join(home, "tsgrox"), `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`, { mode: 0o755 });
  const inherited = Object.entries(cleanEnv()).filter(([name]) => !/^(?:TMUX|XDG_|ZDOTDIR|NO_COLOR)/.test(name));
  const PATH = home + delimiter + process.env.PATH;
  const env = { ...Object.fromEntries(inherited), ...app.env, HOME: home, SHELL: "/bin/sh", PATH, ...more };
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(home, "tmux"), ...args], { env, encoding: "utf8" });
  tmux("new-session", "-d", "-x", String(width), "-y", "50", "-c", app.dir, command);
  return {
    home,
    type: (text) => tmux("send-keys", "-l", "--", text),
    screen: (...flags) => tmux("capture-pane", "-p", ...flags).trimEnd(),
    close: () => tmux("kill-server"),
  };
}
