import { Chalk } from "chalk";

const chalk = new Chalk({ level: 1 });

/** Colours finished text, so that a terminal and a pipe get the same words within the same budget. */
export function colourise(text: string): string {
  return text
    .replace(/\[(?:\d+ )?(?:more|examples?)\b[^\n]*?: tsgrox [^\n]*\]/g, (notice) => chalk.dim(notice))
    .replace(/\[(?:deprecated|experimental)\]/g, (mark) => chalk.yellow(mark))
    .replace(
      /^( {0,2})(module|namespace|class|interface|type|enum|function|const|method|property) (\S*[./]\S+|\S+(?= {2}\())/gm,
      (_all, margin, kind, path) => `${margin}${chalk.cyan(kind)} ${chalk.bold(path)}`,
    )
    .replace(/^import .* from ".*"$/m, (line) => chalk.green(line))
    .replace(/ {2}\/\/ .*$/gm, (comment) => chalk.dim(comment));
}
