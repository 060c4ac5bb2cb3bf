import { AbiCoder, Interface, MaxUint256, Transaction, Wallet, id } from 'ethers';
import { answer } from '../oracle.js';

const token = new Interface([
  'function approve(address,uint256)',
  'function permit(address,address,uint256,uint256,uint8,bytes32,bytes32)',
]);

await answer((numbers) =>
  numbers.map((number) => {
    const [sender, authority, spender] = ['sender', 'authority', 'spender'].map((role) => new Wallet(id(role + number)));
    const type = number % 5;
    const amount = number % 2 ? MaxUint256 : BigInt(number);
    const data = number % 3
      ? token.encodeFunctionData('approve', [spender.address, amount])
      : token.encodeFunctionData('permit', [sender.address, spender.address, amount, 9, 27, id('r'), id('s')]);
    const tx = Transaction.from({
      type, chainId: 137, nonce: number, gasLimit: 90000, to: authority.address, value: 10n ** 18n, data,
      ...(type < 2 ? { gasPrice: 7 } : { maxFeePerGas: 7, maxPriorityFeePerGas: 1 }),
      ...(type > 0 && { accessList: [{ address: spender.address, storageKeys: [id('slot')] }] }),
      ...(type === 3 && { maxFeePerBlobGas: 3, blobVersionedHashes: ['0x01' + id('blob').slice(4)] }),
      ...(type === 4 && { authorizationList: [authority.authorizeSync({ address: spender.address, nonce: number, chainId: 137 })] }),
    });
    tx.signature = sender.signingKey.sign(tx.unsignedHash);
    const revert = id('Error(string)').slice(0, 10) + AbiCoder.defaultAbiCoder().encode(['string'], [`late ${number}`]).slice(2);
    return { raw: tx.serialized, hash: tx.hash, from: tx.from, authority: authority.address, spender: spender.address, slot: id('slot'), data, revert };
  }),
);
