import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import solc from 'solc';
import { answer } from '../oracle.js';

const require = createRequire(import.meta.url);

function findImport(path) {
  try {
    return { contents: readFileSync(require.resolve(path), 'utf8') };
  } catch {
    return { error: 'not found' };
  }
}

// Takes {file name: source}, and gives solc's standard JSON output for those files.
await answer((files) => {
  const each = (value) => Object.fromEntries(Object.entries(files).map(([name, content]) => [name, value(content)]));
  const input = {
    language: 'Solidity',
    sources: each((content) => ({ content })),
    settings: {
      evmVersion: 'cancun',
      outputSelection: each(() => ({
        '*': ['abi', 'evm.bytecode.object', 'evm.bytecode.linkReferences', 'evm.deployedBytecode.object'],
      })),
    },
  };
  return JSON.parse(solc.compile(JSON.stringify(input), { import: findImport }));
});
