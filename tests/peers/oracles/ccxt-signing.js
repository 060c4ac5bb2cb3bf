import { answer } from '../oracle.js';

// Signs a balance request as ccxt does, at a given time. Nothing is sent.
await answer(async ({ exchange, apiKey, secret, password, time }) => {
  const { default: Exchange } = await import(`../node_modules/ccxt/js/src/${exchange}.js`);
  const client = new Exchange({ apiKey, secret, password });
  client.nonce = client.milliseconds = () => time;
  const [path, method] = { binance: ['account', 'GET'], kraken: ['Balance', 'POST'], kucoin: ['accounts', 'GET'] }[exchange];
  return client.sign(path, ['private'], method, {});
});
