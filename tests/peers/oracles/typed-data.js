import { TypedDataEncoder, Wallet } from 'ethers';
import { answer } from '../oracle.js';

await answer(({ key, samples }) =>
  samples.map(({ domain, types, message }) => {
    const hash = TypedDataEncoder.hash(domain, types, message);
    return { hash, signature: new Wallet(key).signingKey.sign(hash).serialized };
  }),
);
