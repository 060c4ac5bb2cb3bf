import { base58 } from '@scure/base';
import * as kit from '@solana/kit';
import * as spl from '@solana/spl-token';
import web3 from '@solana/web3.js';
import nacl from 'tweetnacl';
import { answer } from '../oracle.js';

const bytes = (hex) => Buffer.from(hex, 'hex');
const key = (text) => new web3.PublicKey(text);
const base64 = (data) => Buffer.from(data).toString('base64');
const MEMO = key('MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr');

function signed(payer, instructions, recentBlockhash, version, tables) {
  const message = new web3.TransactionMessage({ payerKey: payer.publicKey, recentBlockhash, instructions });
  const transaction = new web3.VersionedTransaction(version === 0 ? message.compileToV0Message(tables) : message.compileToLegacyMessage());
  transaction.sign([payer]);
  return base64(transaction.serialize());
}

const questions = {
  // Payments as web3.js builds and signs them.
  async payment({ seed, blockhash, version, limit, price, memo, accountSeed, payees }) {
    const payer = web3.Keypair.fromSeed(bytes(seed));
    const [fromPubkey, programId] = [payer.publicKey, spl.TOKEN_PROGRAM_ID];
    const newAccountPubkey = await web3.PublicKey.createWithSeed(fromPubkey, accountSeed, programId);
    return signed(payer, [
      web3.ComputeBudgetProgram.setComputeUnitLimit({ units: limit }),
      web3.ComputeBudgetProgram.setComputeUnitPrice({ microLamports: BigInt(price) }),
      new web3.TransactionInstruction({ programId: MEMO, keys: [], data: Buffer.from(memo) }),
      ...payees.map(({ to, lamports }) => web3.SystemProgram.transfer({ fromPubkey, toPubkey: key(to), lamports: BigInt(lamports) })),
      web3.SystemProgram.createAccountWithSeed({
        fromPubkey, basePubkey: fromPubkey, seed: accountSeed, newAccountPubkey, lamports: limit, space: 82, programId }),
    ], blockhash, version);
  },

  // One transfer, signed outside Satchel. With a nonce account it is durable; with a table, that holds the payee; with a mint, it is
  // the token program's plain Transfer, which does not name the mint.
  transfer({ seed, blockhash, to, lamports, nonce, table, mint }) {
    const payer = web3.Keypair.fromSeed(bytes(seed));
    const advance = nonce ? [web3.SystemProgram.nonceAdvance({ noncePubkey: key(nonce), authorizedPubkey: payer.publicKey })] : [];
    const holding = (owner) => spl.getAssociatedTokenAddressSync(key(mint), owner);
    const transfer = mint
      ? spl.createTransferInstruction(holding(payer.publicKey), holding(key(to)), payer.publicKey, lamports)
      : web3.SystemProgram.transfer({ fromPubkey: payer.publicKey, toPubkey: key(to), lamports });
    const tables = table ? [new web3.AddressLookupTableAccount({ key: key(table), state: { addresses: [key(to)] } })] : [];
    return signed(payer, [...advance, transfer], blockhash, 0, tables);
  },

  // Token instructions by spl-token, one a transaction, with a in the first role, b in the second, and so on.
  tokens({ seed, a, b, c, program }) {
    const payer = web3.Keypair.fromSeed(bytes(seed));
    const [me, id] = [payer.publicKey, key(program)];
    [a, b, c] = [a, b, c].map(key);
    return Object.fromEntries(Object.entries({
      transferChecked: spl.createTransferCheckedInstruction(a, b, c, me, 1050n, 2, [], id),
      transfer: spl.createTransferInstruction(a, b, me, 2n ** 64n - 1n, [], id),
      approve: spl.createApproveInstruction(a, b, me, 7n, [], id),
      mintTo: spl.createMintToInstruction(a, b, me, 9n, [], id),
      burnChecked: spl.createBurnCheckedInstruction(a, b, me, 5n, 1, [], id),
      close: spl.createCloseAccountInstruction(a, b, me, [], id),
      mint: spl.createInitializeMint2Instruction(a, 6, b, null, id),
      revoke: spl.createSetAuthorityInstruction(a, me, spl.AuthorityType.MintTokens, null, [], id),
      handOver: spl.createSetAuthorityInstruction(a, me, spl.AuthorityType.AccountOwner, b, [], id),
      associated: spl.createAssociatedTokenAccountIdempotentInstruction(me, a, b, c, id),
      pointer: spl.createInitializeMetadataPointerInstruction(a, null, b, spl.TOKEN_2022_PROGRAM_ID),
      metadata: spl.createInitializeInstruction({
        programId: spl.TOKEN_2022_PROGRAM_ID, metadata: a, updateAuthority: me, mint: a, mintAuthority: me, name: 'Né', symbol: 'N', uri: 'u' }),
    }).map(([name, instruction]) => [name, signed(payer, [instruction], `${a}`, 0)]));
  },

  // A version 1 transaction by kit.
  async version1({ seed, blockhash, to, lamports, memo, config }) {
    const signer = await kit.createKeyPairSignerFromPrivateKeyBytes(bytes(seed));
    const { data } = web3.SystemProgram.transfer({ fromPubkey: key(signer.address), toPubkey: key(to), lamports: BigInt(lamports) });
    const settings = Object.fromEntries(Object.entries(config).filter(([, value]) => value !== null)
      .map(([name, value]) => [name, name === 'priorityFeeLamports' ? BigInt(value) : value]));
    const accounts = [{ address: signer.address, role: kit.AccountRole.WRITABLE_SIGNER }, { address: to, role: kit.AccountRole.WRITABLE }];
    const transaction = await kit.signTransactionMessageWithSigners(kit.pipe(
      kit.createTransactionMessage({ version: 1 }),
      (message) => kit.setTransactionMessageFeePayerSigner(signer, message),
      (message) => kit.setTransactionMessageLifetimeUsingBlockhash({ blockhash, lastValidBlockHeight: 0n }, message),
      (message) => kit.setTransactionMessageConfig(settings, message),
      (message) => kit.appendTransactionMessageInstructions([
        { programAddress: `${MEMO}`, data: Buffer.from(memo) }, { programAddress: `${web3.SystemProgram.programId}`, accounts, data }], message)));
    return { raw: kit.getBase64EncodedWireTransaction(transaction), id: kit.getSignatureFromTransaction(transaction), from: signer.address };
  },

  // A message signed as wallets do it.
  message({ seed, message }) {
    const pair = nacl.sign.keyPair.fromSeed(bytes(seed));
    return { address: base58.encode(pair.publicKey), signature: base58.encode(nacl.sign.detached(bytes(message), pair.secretKey)) };
  },
};

await answer(({ kind, cases }) => Promise.all(cases.map(questions[kind])));
