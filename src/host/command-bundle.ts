// Loads the command's bundle with the bytecode that the build kept of it, which halves the time to start. Another
// version of Node refuses that bytecode, and compiles the text as usual.

// Importing these would have Node list every one of their exports, some of which load more of Node.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { Script } = process.getBuiltinModule('node:vm');

export const BUNDLE = new URL('../command/main.cjs', import.meta.url);
export const BYTECODE = new URL('../command/main.bytecode', import.meta.url);

interface Command {
  readonly main: (args: string[]) => Promise<void>;
  readonly allowCompilerSettings: () => void;
  /** Whether the build's bytecode was taken. */
  readonly isPrecompiled: boolean;
  /** The bytecode of all that has run so far. */
  bytecode(): Buffer;
}

type Factory = (module: { exports: unknown }, require: NodeJS.Require, bundleUrl: string) => void;

export function loadCommand(): Command {
  const script = new Script(readFileSync(BUNDLE, 'latin1'), {
    filename: BUNDLE.href,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  const module = { exports: {} as Pick<Command, 'main' | 'allowCompilerSettings'> };
  (script.runInThisContext() as Factory)(module, createRequire(BUNDLE), BUNDLE.href);
  const { main, allowCompilerSettings } = module.exports;
  return {
    main,
    allowCompilerSettings,
    isPrecompiled: script.cachedDataRejected === false,
    bytecode: () => script.createCachedData(),
  };
}
