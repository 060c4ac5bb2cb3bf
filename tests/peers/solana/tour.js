// Drives the front with @solana/web3.js, which validates the shape of every reply, and fails at the first surprise.
import assert from 'node:assert/strict';
import web3 from '@solana/web3.js';
import * as spl from '@solana/spl-token';

const node = new web3.Connection(process.argv[2], 'confirmed');
const control = async (method, ...params) => assert.equal((await node._rpcRequest(method, params)).error, undefined);
const status = async (id, searchTransactionHistory) => (await node.getSignatureStatus(id, { searchTransactionHistory })).value;
const [payer, mint] = [web3.Keypair.generate(), web3.Keypair.generate()];
const [me, payee] = [payer.publicKey, web3.Keypair.generate().publicKey];
const transfer = (lamports) => web3.SystemProgram.transfer({ fromPubkey: me, toPubkey: payee, lamports });

async function signed(instructions, ...signers) {
  const { blockhash } = await node.getLatestBlockhash();
  const message = new web3.TransactionMessage({ payerKey: me, recentBlockhash: blockhash, instructions }).compileToV0Message();
  const transaction = new web3.VersionedTransaction(message);
  transaction.sign([payer, ...signers]);
  return transaction;
}

// The cluster.
assert.match((await node.getVersion())['solana-core'], /^\d/);
assert.equal(new web3.PublicKey(await node.getGenesisHash()).toBytes().length, 32);
assert.equal(await node.getFirstAvailableBlock(), 0);
assert.ok((await node.getSupply()).value.total > 2 ** 53);
assert.equal((await node.getEpochInfo()).absoluteSlot, await node.getSlot());
assert.equal((await node.getLatestBlockhash()).lastValidBlockHeight, (await node.getBlockHeight()) + 150);
const clock = (await node.getAccountInfo(web3.SYSVAR_CLOCK_PUBKEY)).data;
assert.equal(Number(clock.readBigUInt64LE(0)), await node.getSlot());
assert.ok(clock.readBigInt64LE(32) > 1_700_000_000n);
await control('test_setPriorityFees', [1, 7]);
assert.deepEqual((await node.getRecentPrioritizationFees()).map((one) => one.prioritizationFee), [1, 7]);
await control('test_setRent', 5080);
assert.equal(await node.getMinimumBalanceForRentExemption(165), 293 * 5080);

// A payment, with the fee that the runtime really took.
await control('test_refuseAirdrops', 1, false);
await assert.rejects(node.requestAirdrop(me, 1e9), /Internal error/);
const drops = [await node.requestAirdrop(me, 1e9), await node.requestAirdrop(me, 1e9)];
const budget = web3.ComputeBudgetProgram;
const payment = await signed([budget.setComputeUnitLimit({ units: 451 }), budget.setComputeUnitPrice({ microLamports: 10_000 }), transfer(1e8)]);
assert.equal((await node.simulateTransaction(payment)).value.unitsConsumed, 450);
assert.equal((await node.getFeeForMessage(payment.message)).value, 5005);
const id = await node.sendTransaction(payment);
assert.equal((await status(id)).confirmationStatus, 'finalized');
assert.deepEqual((await node.getMultipleAccountsInfo([me, payee])).map((one) => one.lamports), [2e9 - 1e8 - 5005, 1e8]);
assert.equal((await node.getTransaction(id, { maxSupportedTransactionVersion: 0 })).meta.fee, 5005);
await assert.rejects(node.getTransaction(id), { code: -32015 });
assert.deepEqual((await node.getSignaturesForAddress(me, { before: id })).map((one) => one.signature), drops.reverse());

// Refusals and failures.
await assert.rejects(node.sendTransaction(payment), /already been processed/);
const forged = await signed([transfer(1)]);
forged.signatures[0][0] ^= 1;
await assert.rejects(node.sendTransaction(forged), /signature verification/);
assert.equal(await status(await node.sendTransaction(forged, { skipPreflight: true })), null);
await assert.rejects(node.sendRawTransaction(Buffer.from([1, 2, 3])), /deserialize/);
await assert.rejects(node.sendRawTransaction(Buffer.alloc(1233)), /too large/);
const failed = await node.sendTransaction(await signed([transfer(1e12)]), { skipPreflight: true });
assert.deepEqual((await status(failed)).err, { InstructionError: [0, { Custom: 1 }] });
const dust = await signed([web3.SystemProgram.transfer({ fromPubkey: me, toPubkey: mint.publicKey, lamports: 1 })]);
assert.deepEqual((await node.simulateTransaction(dust)).value.err, { InsufficientFundsForRent: { account_index: 1 } });
dust.message.recentBlockhash = `${payee}`;
assert.equal((await node.simulateTransaction(dust)).value.err, 'BlockhashNotFound');

// A blockhash lives through its last valid height, and no longer.
const [last, late] = [await signed([transfer(2)]), await signed([transfer(3)])];
await control('test_advance', 150);
assert.equal((await status(await node.sendTransaction(last))).err, null);
assert.equal((await node.isBlockhashValid(late.message.recentBlockhash)).value, false);
await assert.rejects(node.sendTransaction(late), /Blockhash not found/);
await control('test_advance', 150);
assert.equal(await status(id, false), null);
assert.equal((await status(id, true)).err, null);

// Lag and loss.
await control('test_lagFinalized', 32);
await control('test_swallow', true);
await assert.rejects(node.sendTransaction(await signed([transfer(4)]), { preflightCommitment: 'finalized' }), /Blockhash not found/);
const slow = await node.sendTransaction(await signed([transfer(4)]));
assert.equal(await status(slow), null);
await control('test_swallow', false);
await control('test_deliverSwallowed');
assert.equal((await status(slow)).confirmationStatus, 'confirmed');

// Tokens.
const account = spl.getAssociatedTokenAddressSync(mint.publicKey, me);
const lamports = await spl.getMinimumBalanceForRentExemptMint(node);
const minted = await node.sendTransaction(await signed([
  web3.SystemProgram.createAccount({ fromPubkey: me, newAccountPubkey: mint.publicKey, lamports, space: 82, programId: spl.TOKEN_PROGRAM_ID }),
  spl.createInitializeMint2Instruction(mint.publicKey, 2, me, null),
  spl.createAssociatedTokenAccountIdempotentInstruction(me, account, me, mint.publicKey),
  spl.createMintToInstruction(mint.publicKey, account, me, 1050)], mint));
const [held] = (await node.getParsedTokenAccountsByOwner(me, { mint: mint.publicKey })).value;
assert.equal(held.account.data.parsed.info.tokenAmount.uiAmountString, '10.5');
assert.equal((await node.getTransaction(minted, { maxSupportedTransactionVersion: 0 })).meta.postTokenBalances[0].uiTokenAmount.amount, '1050');
console.log('The tour is complete.');
