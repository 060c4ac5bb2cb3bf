import { Wallet, encryptKeystoreJsonSync, decryptKeystoreJsonSync } from 'ethers';
import { answer } from '../oracle.js';

// Fixed, so that tests which damage a keystore try the same cases on every run.
const fixed = (length) => new Uint8Array(length).fill(7);
const options = { scrypt: { N: 16 }, salt: fixed(32), iv: fixed(16), uuid: fixed(16) };

// Opens a keystore with ethers, or writes a quick one. ethers hashes the NFKC of a string, and bytes as they are.
await answer(({ keystore, key, password, raw }) => {
  const secret = raw ? new TextEncoder().encode(password) : password;
  return keystore
    ? { key: decryptKeystoreJsonSync(keystore, secret).privateKey }
    : { keystore: encryptKeystoreJsonSync(new Wallet(key), secret, options) };
});
