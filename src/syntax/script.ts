/** The code of a single-file component. */
export interface Script {
  /** As long as the component, with spaces in place of all that is no script. */
  text: string;
  language: "ts" | "tsx" | "js" | "jsx";
  /** Lines to put below it, for what the framework's compiler would declare. */
  declarations: string[];
}

/** Spaces in place of a text, so that lines and columns hold. */
export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}
