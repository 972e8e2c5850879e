// ---- Counting null distributions, in whole numbers throughout.
// Each function gives [key, count] pairs, or throws TooLong. Work is measured in steps, so every machine has one reach.

class TooLong extends Error {}
const MOST_STEPS = 12e6, MOST_KEYS = 2e5, MOST_SLOTS = 8e6, MOST_STATES = 2e4;

const sum = (values) => values.reduce((a, b) => a + b, 0);
const upTo = (n) => Array.from({ length: n }, (_, k) => k + 1);
const gcd = (a, b) => (b ? gcd(b, a % b) : a);

function budget() {
  let left = MOST_STEPS;
  return (steps) => {
    if ((left -= steps) < 0) throw new TooLong();
  };
}

/** C(n, 0), ..., C(n, n). */
function binomials(n) {
  const row = [1n];
  for (let k = 1; k <= n; k++) row.push((row[k - 1] * BigInt(n - k + 1)) / BigInt(k));
  return row;
}

/** The coefficients of Π(1 − qᵃ)/(1 − qᵇ) over factors [a, b]. Each partial product must be a symmetric polynomial. */
function product(factors) {
  const degree = sum(factors.map(([a, b]) => a - b)), spend = budget();
  if (degree > MOST_KEYS) throw new TooLong();
  let reached = 0;
  const tops = factors.map(([a, b]) => Math.min((reached += a - b), degree >> 1));
  spend(2 * sum(tops));
  const half = Array((degree >> 1) + 1).fill(0n);
  half[0] = 1n;
  factors.forEach(([a, b], place) => {
    for (let k = tops[place]; k >= a; k--) half[k] -= half[k - a];
    for (let k = b; k <= tops[place]; k++) half[k] += half[k - b];
  });
  return Array.from({ length: degree + 1 }, (_, k) => [k, half[Math.min(k, degree - k)]]);
}

/** Inversions, over the orders of items that come in groups of equals. With two groups this is Mann-Whitney's U. */
function inversions(groups) {
  const [largest, ...others] = [...groups].sort((a, b) => b - a), factors = [];
  let placed = largest;
  for (const size of others) for (const k of upTo(size)) factors.push([++placed, k]);
  return product(factors);
}

/** The sum of a subset of positive scores, over all subsets. */
function anySums(scores) {
  const unit = scores.reduce(gcd), ascending = scores.map((score) => score / unit).sort((a, b) => a - b);
  return product(ascending.map((score) => [2 * score, score])).map(([key, count]) => [key * unit, count]);
}

/** The sum of `drawn` items, where ties[g] items have scores[g], ascending. rows[k] counts from the least sum of k. */
function drawnSums(scores, ties, drawn) {
  let left = sum(ties);
  if (drawn * drawn * (left - drawn) > MOST_SLOTS) throw new TooLong();
  const spend = budget(), rows = [[1n]], least = [0];
  scores.forEach((score, g) => upTo(ties[g]).forEach(() => least.push(least.at(-1) + score)));
  scores.forEach((score, g) => {
    const ways = binomials(ties[g]);
    left -= ties[g];
    for (let k = Math.min(rows.length, drawn) - 1; k >= 0 && rows[k]; k--) {
      const from = rows[k], held = [];
      from.forEach((count, key) => count && held.push(key));
      for (let take = Math.max(1, drawn - left - k); take <= Math.min(ties[g], drawn - k); take++) {
        const to = (rows[k + take] ??= []), shift = least[k] + take * score - least[k + take], way = ways[take];
        spend(held.length);
        while (to.length < from.length + shift) to.push(0n);
        if (way === 1n) for (const key of held) to[key + shift] += from[key];
        else for (const key of held) to[key + shift] += way * from[key];
      }
      if (k + left < drawn) rows[k] = null;
    }
  });
  return rows[drawn].map((count, key) => [key + least[drawn], count]);
}

/** Runs among m items of one kind and n of another (Wald and Wolfowitz 1940). */
function runCounts(m, n) {
  const first = binomials(m - 1), second = binomials(n - 1);
  const ways = (i, j) => (first[i - 1] ?? 0n) * (second[j - 1] ?? 0n);
  return upTo(Math.min(m, n)).flatMap((k) => [[2 * k, 2n * ways(k, k)], [2 * k + 1, ways(k + 1, k) + ways(k, k + 1)]]);
}

/**
 * A score over all pairings of two variables with ties of sizes xs and ys. Each tie g of x in turn takes take[j]
 * items from each tie j of y, of which used[j] are gone, and adds gain(g, take, used).
 */
function pairings(xs, ys, gain) {
  if (ys.reduce((states, tie) => states * (tie + 1), 1) > MOST_STATES) throw new TooLong();
  const spend = budget(), rows = [];
  function* takings(used, wanted, j = 0, take = [], ways = 1n) {
    spend(3);
    if (!wanted) return yield [ys.map((_, place) => take[place] ?? 0), ways];
    if (j === ys.length) return;
    const free = ys[j] - used[j], row = (rows[free] ??= binomials(free));
    for (let k = 0; k <= Math.min(free, wanted); k++) yield* takings(used, wanted - k, j + 1, [...take, k], ways * row[k]);
  }
  let states = [{ used: ys.map(() => 0), counts: new Map([[0, 1n]]) }];
  xs.forEach((tie, g) => {
    const next = new Map();
    for (const { used, counts } of states) {
      for (const [take, ways] of takings(used, tie)) {
        const after = used.map((count, j) => count + take[j]), name = after.join(), shift = gain(g, take, used);
        if (!next.has(name)) next.set(name, { used: after, counts: new Map() });
        const to = next.get(name).counts;
        spend(2 * counts.size);
        counts.forEach((count, key) => to.set(key + shift, (to.get(key + shift) ?? 0n) + ways * count));
      }
    }
    states = [...next.values()];
  });
  return [...states[0].counts];
}
