// The parts of npm's libraries that their published types leave out.

declare module "@npmcli/config/lib/definitions/index.js" {
  import type Config from "@npmcli/config";

  const definitions: Pick<ConstructorParameters<typeof Config>[0], "definitions" | "shorthands" | "flatten">;
  export default definitions;
}

declare module "npm-pick-manifest" {
  interface Options {
    defaultTag?: string;
    before?: Date;
  }

  /** Throws where no version fits. */
  export default function pickManifest(packument: object, wanted: string, options: Options): { version: string };
}

declare module "make-fetch-happen" {
  import type { Readable } from "node:stream";

  export type FetchOptions = Record<string, unknown>;

  interface Response {
    ok: boolean;
    status: number;
    headers: { get(name: string): string | null };
    body: Readable;
  }

  export default function fetch(address: string, options: FetchOptions): Promise<Response>;
}
