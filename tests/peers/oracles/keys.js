// The phrase of each given entropy, and its accounts under every scheme, as other wallets' libraries derive them.
import { createHash, createHmac } from 'node:crypto';
import { bech32m } from '@scure/base';
import { HDKey } from '@scure/bip32';
import { entropyToMnemonic, mnemonicToSeedSync } from '@scure/bip39';
import { p2tr } from '@scure/btc-signer';
import { Keypair } from '@solana/web3.js';
import { address, networks, payments } from 'bitcoinjs-lib';
import { HDNodeWallet, encodeBase58, getIndexedAccountPath, getAccountPath } from 'ethers';
import { answer } from '../oracle.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const bitcoinFamily = {
  bitcoin: [0, networks.bitcoin],
  'bitcoin-signet': [1, networks.testnet],
  'bitcoin-testnet4': [1, networks.testnet],
  'bitcoin-regtest': [1, networks.regtest],
  litecoin: [2, { bech32: 'ltc', pubKeyHash: 0x30, scriptHash: 0x32 }],
  'litecoin-regtest': [1, { bech32: 'rltc', pubKeyHash: 0x6f, scriptHash: 0x3a }],
};
const bitcoinSchemes = {
  segwit: [84, (pubkey, network) => payments.p2wpkh({ pubkey, network }).address],
  taproot: [86, (pubkey, network) => address.toBech32(p2tr(pubkey.slice(1)).tweakedPubkey, 1, network.bech32)],
  nested: [49, (pubkey, network) => payments.p2sh({ redeem: payments.p2wpkh({ pubkey, network }), network }).address],
  legacy: [44, (pubkey, network) => payments.p2pkh({ pubkey, network }).address],
};

function* bitcoin(seed, index) {
  const root = HDKey.fromMasterSeed(seed);
  for (const [network, [coin, prefixes]] of Object.entries(bitcoinFamily)) {
    for (const [scheme, [purpose, toAddress]] of Object.entries(bitcoinSchemes)) {
      const path = `m/${purpose}'/${coin}'/0'/0/${index}`;
      const { publicKey, privateKey } = root.derive(path);
      yield { network, scheme, index, path, address: toAddress(publicKey, prefixes), privateKey: hex(privateKey) };
    }
  }
}

function* ethereum(seed, index) {
  for (const [scheme, path] of [['metamask', getIndexedAccountPath(index)], ['ledger-live', getAccountPath(index)]]) {
    const wallet = HDNodeWallet.fromSeed(seed).derivePath(path);
    yield { network: 'ethereum', scheme, index, path, address: wallet.address, privateKey: wallet.privateKey.slice(2) };
  }
}

// web3.js derives nothing itself. SLIP-10 is a chain of HMACs.
const hmac = (key, ...parts) => createHmac('sha512', key).update(Buffer.concat(parts)).digest();
const hardened = (step) => Buffer.from((2 ** 31 + step).toString(16), 'hex');
const slip10 = (seed, steps) =>
  steps.reduce((node, step) => hmac(node.subarray(32), Buffer.of(0), node.subarray(0, 32), hardened(step)), hmac('ed25519 seed', seed));

function* solana(seed, index) {
  const schemes = [['phantom', index, [44, 501, index, 0]], ['ledger', index, [44, 501, index]], ['root', 0, [44, 501]], ['keygen', 0]];
  for (const [scheme, index, steps] of schemes) {
    const key = (steps ? slip10(seed, steps) : seed).subarray(0, 32);
    const pair = Keypair.fromSeed(key);
    const path = steps ? `m/${steps.join("'/")}'` : null;
    const files = { keypair: JSON.stringify([...pair.secretKey]), base58: encodeBase58(pair.secretKey) };
    yield { network: 'solana', scheme, index, path, address: pair.publicKey.toBase58(), privateKey: hex(key), ...files };
  }
}

function* groat(seed, index) {
  const key = slip10(seed, [44, 1, index]).subarray(0, 32);
  const hash = createHash('sha256').update(Keypair.fromSeed(key).publicKey.toBytes()).digest();
  const text = bech32m.encode('groat', bech32m.toWords(hash.subarray(12)));
  yield { network: 'groat', scheme: 'groat', index, path: `m/44'/1'/${index}'`, address: text, privateKey: hex(key) };
}

await answer((cases) => Promise.all(cases.map(async ({ entropy, language, passphrase, index }) => {
  const { wordlist } = await import(`@scure/bip39/wordlists/${language.split('-').reverse().join('-')}.js`);
  const phrase = entropyToMnemonic(Buffer.from(entropy, 'hex'), wordlist);
  const seed = mnemonicToSeedSync(phrase, passphrase);
  return { phrase, passphrase, accounts: [bitcoin, ethereum, solana, groat].flatMap((chain) => [...chain(seed, index)]) };
})));
