import { schnorr, secp256k1 } from '@noble/curves/secp256k1.js';
import { HDKey } from '@scure/bip32';
import { mnemonicToSeedSync } from '@scure/bip39';
import * as scure from '@scure/btc-signer';
import * as bitcoin from 'bitcoinjs-lib';
import { answer } from '../oracle.js';

const purposes = { legacy: 44, nested: 49, segwit: 84, taproot: 86 };

// bitcoinjs brings no curve of its own, and recognises a taproot output only when it is lent one.
const point = (x) => secp256k1.Point.fromBytes(Uint8Array.of(2, ...x));
bitcoin.initEccLib({
  isXOnlyPoint: (x) => secp256k1.utils.isValidPublicKey(Uint8Array.of(2, ...x)),
  xOnlyPointAddTweak(x, tweak) {
    try {
      const sum = point(x).add(secp256k1.Point.BASE.multiplyUnsafe(BigInt(`0x${Buffer.from(tweak).toString('hex')}`))).toBytes();
      return { parity: sum[0] - 2, xOnlyPubkey: sum.slice(1) };
    } catch {
      return null;
    }
  },
});

// A place is "scheme/branch/index" in the phrase's wallet, on Bitcoin.
function locate(root, place) {
  const [scheme, branch, index] = place.split('/');
  const path = `m/${purposes[scheme]}'/0'/0'/${branch}/${index}`;
  const pubkey = root.derive(path).publicKey;
  const segwit = scure.p2wpkh(pubkey);
  const payment = { legacy: scure.p2pkh(pubkey), nested: scure.p2sh(segwit), segwit, taproot: scure.p2tr(pubkey.slice(1)) }[scheme];
  const masterFingerprint = Buffer.alloc(4);
  masterFingerprint.writeUInt32BE(root.fingerprint);
  const origin =
    scheme === 'taproot'
      ? { tapBip32Derivation: [{ masterFingerprint, path, pubkey: pubkey.slice(1), leafHashes: [] }] }
      : { bip32Derivation: [{ masterFingerprint, path, pubkey }] };
  return { script: payment.script, origin };
}

// Fields go in through bitcoinjs's container, which lets a test say what is not true.
function create(root, { inputs, outputs }) {
  const psbt = new bitcoin.Psbt();
  inputs.forEach(({ place, value, origin, bare, stated, sighash }, n) => {
    const own = locate(root, place);
    const funding = new bitcoin.Transaction();
    funding.addInput(Buffer.alloc(32, n + 1), 0);
    funding.addOutput(own.script, BigInt(value));
    psbt.addInput({ hash: funding.getId(), index: 0 });
    psbt.data.updateInput(n, {
      ...(!bare && { nonWitnessUtxo: funding.toBuffer() }),
      ...((bare || stated) && { witnessUtxo: { script: own.script, value: BigInt(stated ?? value) } }),
      ...(origin && own.origin),
      ...(sighash && { sighashType: sighash }),
    });
  });
  outputs.forEach(({ place, address, value, claims }, n) => {
    psbt.addOutput({ value: BigInt(value), script: place ? locate(root, place).script : bitcoin.address.toOutputScript(address) });
    if (claims) psbt.data.updateOutput(n, locate(root, claims).origin);
  });
  return psbt.toBase64();
}

// Checks each signature against bitcoinjs's own hash, and returns the transaction that bitcoinjs finalizes.
function finalize(text) {
  const psbt = bitcoin.Psbt.fromBase64(text);
  const valid = psbt.validateSignaturesOfAllInputs((key, hash, signature) =>
    key.length === 32 ? schnorr.verify(signature, hash, key) : secp256k1.verify(signature, hash, key, { prehash: false }),
  );
  return { valid, raw: psbt.finalizeAllInputs().extractTransaction().toHex() };
}

await answer(({ phrase, draft, signed }) => {
  if (signed) return finalize(signed);
  const seed = mnemonicToSeedSync(phrase);
  if (draft) return create(HDKey.fromMasterSeed(seed), draft);
  const vprv = { private: 0x045f18bc, public: 0x045f1cf6 };
  return HDKey.fromMasterSeed(seed, vprv).derive("m/84'/1'/0'").privateExtendedKey;
});
