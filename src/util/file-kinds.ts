export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
export const TYPESCRIPT_FILE = /\.[cm]?tsx?$/;
export const JAVASCRIPT_FILE = /\.[cm]?jsx?$/;
/** A single-file component, whose types only its framework's own compiler can work out. */
export const COMPONENT_FILE = /\.(?:vue|svelte|astro)$/;
export const MODULE_FILE = new RegExp(`${SOURCE_FILE.source}|${COMPONENT_FILE.source}`);

/** The component whose script a file in memory holds. Any other file stands for itself. */
export function componentBehind(file: string): string {
  return file.replace(/(?<=\.(?:vue|svelte|astro))\.script\.[jt]sx?$/, "");
}
/** All that tsgrox can show. Binaries and assets stay off the disk. */
export const KEPT_FILE =
  /\.(?:[cm]?[jt]sx?|vue|svelte|json|map|mdx?|markdown)$|(?:^|\/)(?:readme|changelog|changes|history)[^/]*$/i;
