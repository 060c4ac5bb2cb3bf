// Serves Hardhat's or Ganache's node on a free loopback port, and prints the address. Run: node tests/peers/ethereum-node.js hardhat|ganache
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

// Hardhat is started as a library: its command line would ask about telemetry, and look for updates.
async function hardhat() {
  const { createProvider } = require('hardhat/internal/core/providers/construction');
  const { resolveConfig } = require('hardhat/internal/core/config/config-resolution');
  const { JsonRpcServer } = require('hardhat/internal/hardhat-network/jsonrpc/server');
  const provider = await createProvider(resolveConfig(new URL(import.meta.url).pathname, {}), 'hardhat');
  return (await new JsonRpcServer({ hostname: '127.0.0.1', port: 0, provider }).listen()).port;
}

async function ganache() {
  const server = require('ganache').server({ logging: { quiet: true }, chain: { chainId: 31337 } });
  await server.listen(0, '127.0.0.1');
  return server.address().port;
}

console.log(`Listening on 127.0.0.1:${await { hardhat, ganache }[process.argv[2]]()}`);
