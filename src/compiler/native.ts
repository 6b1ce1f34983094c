// TypeScript 7's client, under names that do not hide the language's own `Symbol`.

export * as ast from "typescript-native/ast";
export type {
  Checker,
  ModuleResolver,
  NodeHandle,
  Program,
  RawCompilerOptions,
  Signature as TsSignature,
  Snapshot,
  Symbol as TsSymbol,
  Type,
} from "typescript-native/sync";
export {
  API,
  CheckFlags,
  ElementFlags,
  JsxEmit,
  ModuleKind,
  ModuleResolutionKind,
  ObjectFlags,
  ScriptTarget,
  SymbolFlags,
  TypeFlags,
  TypeFormatFlags,
} from "typescript-native/sync";
