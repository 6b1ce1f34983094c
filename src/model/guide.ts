/** A query for a Markdown file, or for one of its sections: `fastify/docs/Reference/Server.md#trustproxy`. */
export const GUIDE_PATH = /^(.+\.(?:mdx?|markdown))(?:#(.*))?$/i;

/** A heading, and the text up to the next heading of any level. */
export interface GuideSection {
  title: string;
  /** Empty for the text above a file's first heading. */
  anchor: string;
  /** From 1 to 6, and 0 for the text above the first heading. */
  level: number;
  /** Its Markdown, with the heading. */
  text: string;
  first: number;
  last: number;
}

/** The first record of a package's guides. One record of sections for each file follows, and then their term index. */
export interface GuideFiles {
  /** Relative to the package. */
  files: string[];
  /** The number of each file's first section in the term index. */
  starts: number[];
}
