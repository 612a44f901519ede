// What each long program should type, worked out by other means than the program's own.

/** The top `bits` of each word of the programs' random sequence. */
function randomNumbers(count, bits) {
  let seed = 1;
  return Array.from({ length: count }, () => (seed = (seed * 1664525 + 12345) % 2 ** 24) >> (24 - bits));
}

const checksum = (values) => values.reduce((sum, value) => (31 * sum + value) % 999983, 0);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const lines = (...texts) => `${texts.join('\n')}\n`;

function sieve() {
  const primes = upTo(220_001).filter((n) => {
    for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
    return n >= 2;
  });
  return lines(
    `primes up to 220000: ${primes.length}`,
    `twin pairs: ${primes.filter((prime, i) => primes[i + 1] === prime + 2).length}`,
    `largest: ${primes.at(-1)}`,
  );
}

function sort() {
  const sorted = randomNumbers(13_500, 20).sort((a, b) => a - b);
  return lines(
    `13500 numbers sorted, checksum: ${checksum(sorted)}`,
    `smallest: ${sorted[0]}`,
    `median: ${sorted[6749]}`,
    `largest: ${sorted.at(-1)}`,
  );
}

function matmul() {
  const n = 67;
  const numbers = randomNumbers(2 * n * n, 5);
  const [a, b] = [numbers.slice(0, n * n), numbers.slice(n * n)];
  const indices = upTo(n);
  const product = indices.flatMap((i) =>
    indices.map((j) => indices.reduce((sum, k) => sum + a[i * n + k] * b[k * n + j], 0)),
  );
  return lines(`67 by 67 product, checksum: ${checksum(product)}`, 'checks passed, of 20: 20');
}

function hash() {
  const addedAt = new Map();
  const stays = [];
  const keys = randomNumbers(80_000, 13);
  keys.forEach((key, step) => {
    if (!addedAt.has(key)) return void addedAt.set(key, step);
    stays.push(step - addedAt.get(key));
    addedAt.delete(key);
  });
  const chains = new Array(1021).fill(0);
  for (const key of addedAt.keys()) chains[key % chains.length]++;
  return lines(
    `keys added: ${keys.length - stays.length}`,
    `keys removed: ${stays.length}`,
    `keys left: ${addedAt.size}`,
    `longest chain: ${Math.max(...chains)}`,
    `longest stay, in steps: ${stays.reduce((a, b) => Math.max(a, b))}`,
  );
}

function queens(n, placed = []) {
  if (placed.length === n) return 1;
  return upTo(n)
    .filter((c) => placed.every((other, row) => ![0, placed.length - row].includes(Math.abs(other - c))))
    .reduce((ways, c) => ways + queens(n, [...placed, c]), 0);
}

function compiler() {
  const q = [0, 1, 1];
  for (let i = 3; i <= 12_000; i++) q[i] = q[i - q[i - 1]] + q[i - q[i - 2]];
  let seed = 1;
  const bins = new Set(upTo(12_000).map(() => (seed = (seed * 171) % 30269) % 12_000));
  return lines(
    `ways to place 7 queens: ${queens(7)}`,
    `Hofstadter Q(12000): ${q[12_000]}`,
    `bins hit by 12000 balls: ${bins.size}`,
  );
}

export const EXPECTED_OUTPUT = { sieve, sort, matmul, hash, compiler };
