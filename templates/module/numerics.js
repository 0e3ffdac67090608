// The operations of the compiled form that JavaScript lacks. Where there is no value they give NaN.

const { iterations: MOST_ITERATIONS, panels: MOST_PANELS, tolerance: TOLERANCE, looks: LOOKS, noise: NOISE, gauss: GAUSS } = READING.numerics;

/** Sorted, so that their order changes nothing, and compensated for rounding. */
function sum(terms) {
  let total = 0;
  let lost = 0;
  for (const term of Float64Array.from(terms).sort()) {
    const next = total + term;
    lost += Math.abs(total) >= Math.abs(term) ? total - next + term : term - next + total;
    total = next;
  }
  return total + lost;
}

const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** A power series near the middle, and a continued fraction in the tails. */
function normalCdf(x) {
  if (Math.abs(x) < 3) {
    let total = x;
    for (let term = x, n = 3; Math.abs(term) > 1e-17 * Math.abs(total); n += 2) total += term *= (x * x) / n;
    return 0.5 + density(x) * total;
  }
  let fraction = Math.abs(x);
  for (let n = 80; n; n--) fraction = Math.abs(x) + n / fraction;
  return x < 0 ? density(x) / fraction : 1 - density(x) / fraction;
}

/** Abramowitz and Stegun's 26.2.22, refined by Halley's method. */
function normalQuantile(p) {
  if (!(p > 0 && p < 1)) return NaN;
  if (p >= 0.5) return p === 0.5 ? 0 : -normalQuantile(1 - p);
  const t = Math.sqrt(-2 * Math.log(p));
  let x = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  for (let round = 0; round < 3; round++) {
    const step = (normalCdf(x) - p) / density(x);
    x -= step / (1 + (x * step) / 2);
  }
  return x;
}

function solve(sides, low, high) {
  const root = findRoot(sides, low, high);
  return Number.isNaN(root) || hasSeveralRoots(sides, low, high) ? NaN : root;
}

/** Chandrupatla's method. */
function findRoot(sides, a, b) {
  const over = (above, below) => above / (below || 1);
  const width = Math.abs(b - a);
  const cleaned = (root) => (Math.abs(root) > NOISE * width ? root : 0);
  const residual = (x) => {
    const [left, right] = sides(x);
    return [left - right, Math.abs(right)];
  };
  let [[fa, sizeA], [fb, sizeB]] = [residual(a), residual(b)];
  if (Number.isNaN(fa) || Number.isNaN(fb)) return NaN;
  if (Math.abs(fa) <= TIE * sizeA) return cleaned(a);
  if (Math.abs(fb) <= TIE * sizeB) return cleaned(b);
  if (fa > 0 === fb > 0) return NaN;
  const scale = Math.min(Math.abs(fa), Math.abs(fb));
  for (let round = 0, t = 0.5; round < MOST_ITERATIONS; round++) {
    const x = a + t * (b - a);
    const [fx, size] = residual(x);
    const [c, fc] = fx > 0 === fa > 0 ? [a, fa] : [b, fb];
    if (fx > 0 !== fa > 0) [b, fb] = [a, fa];
    [a, fa] = [x, fx];
    const margin = over(1e-13 * Math.abs(x) + 1e-16 * width, Math.abs(b - a));
    if (Math.abs(fx) <= 1e-13 * size || margin > 0.5 || a === b || Number.isNaN(fx)) {
      // A jump or a pole changes sign too, but leaves a large residual.
      return Math.abs(fx) <= TOLERANCE * (size + scale) ? cleaned(x) : NaN;
    }
    const [xi, phi] = [over(a - b, c - b), over(fa - fb, fc - fb)];
    const near = over(fa, fb - fa) * over(fc, fb - fc);
    const far = over(c - a, b - a) * over(fa, fc - fa) * over(fb, fc - fb);
    t = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi ? near + far : 0.5;
    t = t < margin ? margin : Math.min(t, 1 - margin);
  }
  return NaN;
}

function hasSeveralRoots(sides, a, b) {
  let roots = 0;
  for (let look = 0, last = 0; look <= LOOKS; look++) {
    const [left, right] = sides(look === LOOKS ? b : a + ((b - a) * look) / LOOKS);
    if (Number.isNaN(left - right)) continue;
    const sign = Math.abs(left - right) > TIE * Math.abs(right) ? Math.sign(left - right) : 0;
    roots += sign === 0 || sign * last < 0;
    last = sign;
  }
  return roots > 1 && Math.abs(a - b) > TIE * Math.abs(b);
}

/** Gauss panels, doubled until two results agree. */
function integrate(integrand, low, high) {
  if (low === high) return 0;
  for (let panels = 2, before = NaN, sizeBefore = NaN; panels <= MOST_PANELS; panels *= 2) {
    const terms = [];
    for (let panel = 0; panel < panels; panel++) {
      for (const [node, weight] of GAUSS) {
        const u = (panel + node) / panels;
        terms.push(6 * u * (1 - u) * (weight / panels) * integrand(low + u * u * (3 - 2 * u) * (high - low)));
      }
    }
    const [total, size] = [sum(terms), sum(terms.map(Math.abs))];
    if (Number.isNaN(total)) break;
    const steady = Math.abs(total - before) <= TOLERANCE * size && Math.abs(size - sizeBefore) <= 0.01 * size;
    if (steady && (size > 0 || panels === MOST_PANELS)) return Math.abs(total) > NOISE * size ? total * (high - low) : 0;
    [before, sizeBefore] = [total, size];
  }
  return NaN;
}

const OPERATIONS = { sum, normalCdf, normalQuantile, solve, integrate };
