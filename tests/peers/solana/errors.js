// The errors of a Solana node, in the shapes that its JSON-RPC gives them.
export class RpcError extends Error {
  constructor(code, message, data) {
    super(message);
    Object.assign(this, { code, data });
  }
}

export const invalid = (message) => new RpcError(-32602, message);

// LiteSVM prints a failure as Rust does: `err: InstructionError(0, Custom(1)), meta: …`.
export function transactionError(failure) {
  const text = /err: (.*?), meta: /s.exec(failure.toString())[1];
  let found;
  if ((found = /^InstructionError\((\d+), Custom\((\d+)\)\)/.exec(text))) return { InstructionError: [+found[1], { Custom: +found[2] }] };
  if ((found = /^InstructionError\((\d+), (\w+)/.exec(text))) return { InstructionError: [+found[1], found[2]] };
  if ((found = /^(\w+) \{ account_index: (\d+)/.exec(text))) return { [found[1]]: { account_index: +found[2] } };
  if ((found = /^(\w+)\((\d+)\)/.exec(text))) return { [found[1]]: +found[2] };
  return text;
}

const sentences = {
  BlockhashNotFound: 'Blockhash not found',
  AlreadyProcessed: 'This transaction has already been processed',
  AccountNotFound: 'Attempt to debit an account but found no record of a prior credit.',
  InsufficientFundsForFee: 'Insufficient funds for fee',
  SignatureFailure: 'Transaction did not pass signature verification',
};

function sentence(err) {
  if (err.InsufficientFundsForRent) {
    return `Transaction results in an account (${err.InsufficientFundsForRent.account_index}) with insufficient funds for rent`;
  }
  if (!err.InstructionError) return sentences[err] ?? JSON.stringify(err);
  const [index, cause] = err.InstructionError;
  const why = cause.Custom === undefined ? cause : `custom program error: 0x${cause.Custom.toString(16)}`;
  return `Error processing Instruction ${index}: ${why}`;
}

export const preflightFailure = (result) => new RpcError(-32002, `Transaction simulation failed: ${sentence(result.err)}`, result);
