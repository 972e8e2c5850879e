// ---- From a model to p-values and bounds. A side is −1 for the lower tail and 1 for the upper.
// A law has `tail(side, key)`, as [numerator, denominator]; `bound(side, share)`, as the key that ends the widest tail
// within the share and the next key inwards; and `points`, as [key, weight], for the picture.

const MOST_COUNTED = 10000, SMALLEST_P = 1e-300, FINE = 2n ** 1000n;

const toFloat = ([a, b]) => Number((a * FINE * 2n ** 20n) / b) / 2 ** 1020;

function exactLaw(counted) {
  const pairs = counted.filter(([, count]) => count).sort(([a], [b]) => a - b), keys = pairs.map(([key]) => key);
  const before = [0n];
  for (const [, count] of pairs) before.push(before.at(-1) + count);
  const total = before.at(-1), excess = BigInt(Math.max(0, 4 * total.toString(16).length - 200));
  const tailAt = (side, place) => [side < 0 ? before[place + 1] : total - before[place], total];
  return {
    exact: true,
    keys,
    points: pairs.map(([key, count]) => [key, Number(count >> excess)]),
    tail: (side, key) => tailAt(side, keys.indexOf(key)),
    bound(side, share) {
      let place = side < 0 ? 0 : keys.length - 1;
      while (atMost(tailAt(side, place), share)) place -= side;
      return keys[place + side] === undefined ? null : [keys[place + side], keys[place]];
    },
  };
}

function simpson(f, from, to) {
  const panels = 2000, width = (to - from) / panels;
  let total = f(from) + f(to);
  for (let k = 1; k < panels; k++) total += (k % 2 ? 4 : 2) * f(from + k * width);
  return (total * width) / 3;
}

/** The normal curve; or, for a correlation with some `freedom`, the curve of the usual t test. */
function largeSampleLaw({ span, spacing, correction, mean, variance, freedom }) {
  const deviation = Math.sqrt(variance), edge = freedom ? Math.sqrt(freedom + 1) : Infinity;
  const height = (z) => (freedom ? Math.max(0, 1 - (z / edge) ** 2) ** (freedom / 2 - 1) : Math.exp(-z * z / 2));
  const area = (z) => (z < edge ? simpson(height, z, Math.min(edge, z + 40 / (z + 4))) : 0), whole = 2 * area(0);
  function chance(side, key) {
    const z = (side * (key - mean) - correction) / deviation;
    return z < 0 ? 1 - area(-z) / whole : area(z) / whole;
  }
  const tail = (side, key) => [BigInt(Math.round(chance(side, key) * Number(FINE))), FINE];
  return {
    exact: false,
    curve: freedom ? "the t curve" : "the normal curve, corrected for continuity",
    points: upTo(901).map((k) => (k - 451) / 100).map((z) => [mean + z * deviation, height(z)]),
    tail,
    bound(side, share) {
      const keyAt = (steps) => span[0] + steps * spacing, ends = [0, Math.floor((span[1] - span[0]) / spacing)];
      let [inside, outside] = side < 0 ? ends : ends.reverse();
      if (!atMost(tail(side, keyAt(inside)), share)) return null;
      for (let turn = 0; turn < 200 && Math.abs(outside - inside) > 1; turn++) {
        const middle = Math.floor((inside + outside) / 2);
        if (atMost(tail(side, keyAt(middle)), share)) inside = middle;
        else outside = middle;
      }
      return [keyAt(inside), keyAt(outside)];
    },
  };
}

let latestLaw = {};

/** The exact law if it is quick, and otherwise the curve. The latest is kept, since most edits leave it as it is. */
function lawOf(name, model) {
  const identity = JSON.stringify([name, model.sizes, model.ties]);
  if (latestLaw.identity === identity) return latestLaw.law;
  let law;
  try {
    if (sum(model.sizes) > MOST_COUNTED) throw new TooLong();
    law = exactLaw(model.count());
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
    law = largeSampleLaw(model);
  }
  latestLaw = { identity, law };
  return law;
}

/** The smaller tail, doubled if there are two, and at most 1. */
function pValue(law, sides, key) {
  const [count, total] = sides.map((side) => law.tail(side, key)).reduce((a, b) => (atMost(a, b) ? a : b));
  const all = count * BigInt(sides.length);
  return [all < total ? all : total, total];
}

/** Of the keys that the ties allow, the least favourable to rejection. It is at an end, or near the mean. */
function leastFavourable(law, sides, { keys, mean }) {
  const central = [...keys].sort((a, b) => Math.abs(a - mean) - Math.abs(b - mean)).slice(0, 6);
  return [...central, keys[0], keys.at(-1)].reduce((a, b) => (atMost(pValue(law, sides, b), pValue(law, sides, a)) ? a : b));
}

/** A probability, with enough figures to stay on its side of α. */
function probabilityText(chance, alpha, digits) {
  const value = toFloat(chance), rounded = () => Number(value.toPrecision(digits));
  while (digits < 17 && (rounded() <= toFloat(alpha)) !== atMost(chance, alpha)) digits++;
  return value && value < 1e-5 ? rounded().toExponential() : String(rounded());
}

/** A bound, rounded towards the acceptance side, with enough places to stay clear of the next value. */
function boundText(side, [key, accepted], divisor) {
  for (let places = 3; ; places++) {
    const power = 10 ** places, units = side * Math.floor((side * key * power) / divisor + 1e-7);
    if (Number.isInteger((2 * key) / divisor)) return String(key / divisor);
    if (side * (units / power - accepted / divisor) > 1e-13 || places === 10) return (units / power).toFixed(places);
  }
}

/** A rule as the stored ones are: the lower bound, the upper, and a sentence. Its `keys` are for the picture. */
function ruleOf(law, { divisor }, sides, alpha, symbol) {
  const share = [alpha[0], alpha[1] * BigInt(sides.length)];
  const cuts = sides.map((side) => [side, law.bound(side, share)]).filter(([, bound]) => bound);
  const texts = new Map(cuts.map(([side, bound]) => [side, boundText(side, bound, divisor)]));
  const regions = [...texts].map(([side, text]) => `${symbol} ${side < 0 ? "≤" : "≥"} ${text}`);
  const action = regions.length ? `Reject when ${regions.join(" or ")}` : `No value of ${symbol} rejects at this level`;
  const size = cuts.map(([side, [key]]) => law.tail(side, key)).reduce(([a], [count, total]) => [a + count, total], [0n, 1n]);
  const method = law.exact ? `attained level ${probabilityText(size, alpha, 3)}, exact` : "large-sample approximation";
  return {
    rule: [texts.get(-1) ?? "", texts.get(1) ?? "", `${action} (${method})`],
    keys: new Map(cuts.map(([side, [key]]) => [side, key])),
  };
}
