import { failure } from "../../model/errors.js";
import type { Candidate } from "./candidate.js";
import { openQuoteOf, wordsOf } from "./words.js";

/** What a script sends: the command up to the cursor, and in bash the end of it that a candidate will replace. */
export interface Prompt {
  line: string;
  replaced: string;
}

interface Shell {
  /** It only passes the line to `tsgrox --complete`, so a saved copy keeps up with new options. */
  script: string;
  /** The candidates as that script reads them. */
  lines(candidates: Candidate[], prompt: Prompt): string[];
}

const BASH = `# Completion for tsgrox. In ~/.bashrc: eval "$(tsgrox --completion bash)"
_tsgrox() {
  local candidate
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("$candidate")
  done <<< "$(command tsgrox --complete bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)"
  [[ -n \${COMPREPLY[0]} ]] || COMPREPLY=()
}
complete -o nospace -F _tsgrox tsgrox
`;

const ZSH = `#compdef tsgrox
# Completion for tsgrox. In ~/.zshrc, after compinit: eval "$(tsgrox --completion zsh)"
_tsgrox() {
  # Only zsh's own file completion leaves a tilde unquoted.
  if [[ $PREFIX == '~'* ]]; then _files; return; fi
  local -a lines open closed
  lines=(\${(f)"$(command tsgrox --complete zsh "\${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)"})
  open=(\${\${(M)lines:#open *}#open })
  closed=(\${\${(M)lines:#closed *}#closed })
  _describe tsgrox closed -- open -S ''
}
# From a file in $fpath, this script is itself the function's first call.
if [[ $funcstack[1] == _tsgrox ]]; then _tsgrox "$@"; else compdef _tsgrox tsgrox; fi
`;

const FISH = `# Completion for tsgrox. In config.fish: tsgrox --completion fish | source
function __tsgrox_complete
    command tsgrox --complete fish (commandline --current-process --cut-at-cursor | string collect) 2>/dev/null
end
complete --command tsgrox --erase
complete --command tsgrox --no-files --arguments '(__tsgrox_complete)'
`;

/** Bash inserts a candidate as it stands, so it must be safe to run inside whatever quote is open. */
function quotedForBash(text: string, quote: string | undefined): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  if (quote === '"') return text.replace(/[$`"\\]/g, "\\$&").replaceAll("!", '"\\!"');
  return text.replace(/[^\w@%+=:,./~#\u0080-\uffff-]|^#/g, "\\$&");
}

/** Bash breaks words at `:`, `=` and `@`, and replaces only the last part. */
function bashLines(candidates: Candidate[], { line, replaced }: Prompt): string[] {
  const kept = wordsOf(line.slice(0, line.length - replaced.length)).at(-1)!;
  const quote = openQuoteOf(line);
  return candidates.map(
    ({ word, isOpen }) => quotedForBash(word.slice(kept.length), quote) + (isOpen || quote ? "" : " "),
  );
}

function zshLines(candidates: Candidate[]): string[] {
  return candidates.map(({ word, about, isOpen }) => {
    const described = [word.replace(/[:\\]/g, "\\$&"), about].filter(Boolean).join(":");
    return `${isOpen ? "open" : "closed"} ${described}`;
  });
}

/** Fish puts a space after a sole candidate unless it ends in punctuation, so an open word gets a longer twin. */
function fishLines(candidates: Candidate[]): string[] {
  const lines = candidates.map(({ word, about }) => [word, about].filter(Boolean).join("\t"));
  const [only] = candidates;
  if (candidates.length !== 1 || !only?.isOpen || /[/:]$/.test(only.word)) return lines;
  const isFile = /^[./~]|\/.*\.(?:[cm]?[jt]sx?|json)$/.test(only.word) && !only.word.includes("::");
  return [...lines, `${only.word}${isFile ? "::" : "."}\tits members`];
}

export const SHELLS = new Map<string, Shell>([
  ["bash", { script: BASH, lines: bashLines }],
  ["zsh", { script: ZSH, lines: zshLines }],
  ["fish", { script: FISH, lines: fishLines }],
]);

export function shellCalled(name: string): Shell {
  const shell = SHELLS.get(name);
  if (shell) return shell;
  throw failure(`there is no completion for the shell "${name}"`, `Use one of: ${[...SHELLS.keys()].join(", ")}.`);
}
