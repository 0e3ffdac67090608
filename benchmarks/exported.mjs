// Run by exported.py, beside the exported module. It prints the least seconds that a member takes.
import Engine from "publicodes";
import { check } from "./check.mjs";

const UNITS = { b: "mm", d: "mm", a: "mm", Fc: "N/mm2", pt: "%", pw: "%", sigma_wy: "N/mm2", sigma_0: "N/mm2", Q: "kN" };
const engine = new Engine({
  ...Object.fromEntries([...Object.keys(UNITS), "variant"].map((name) => [name, null])),
  k: { variations: [{ si: "variant = 'mean'", alors: 0.068 }, { sinon: 0.053 }] },
  "span ratio": { valeur: "a / d", plancher: 1, plafond: 3 },
  "pw used": { valeur: "pw", plafond: 1.2 },
  "axial used": { valeur: "sigma_0", plafond: "0.4 * Fc" },
  j: "7 / 8 * d",
  concrete: "k * pt ** 0.23 * (Fc + 18) / (span ratio + 0.12)",
  hoops: "0.85 * (pw used / 100 * sigma_wy) ** 0.5",
  Qsu: "(concrete + hoops + 0.1 * axial used) * b * j / 1000",
  passes: { "toutes ces conditions": ["sigma_0 >= 0", "sigma_0 <= Fc", "Q <= Qsu"] },
});

const beams = Array.from({ length: 500 }, (_, n) => {
  return { b: 300 + (n % 7) * 50, d: 500 + n, a: 900 + 3 * n, Fc: 21 + (n % 5) * 3, pt: 0.8, pw: 0.4, sigma_wy: 295, sigma_0: n % 9, Q: 300 + n };
});
const typed = beams.map((beam) => {
  return { ...Object.fromEntries(Object.entries(beam).map(([name, number]) => [name, `${number} ${UNITS[name]}`])), variant: "mean" };
});
const situations = beams.map((beam) => ({ ...beam, variant: "'mean'" }));
const works = {
  "the exported module": (n) => {
    const { verdict, values } = check(typed[n]);
    return [verdict === "pass", values.Qsu.value];
  },
  Publicodes: (n) => {
    engine.setSituation(situations[n]);
    return [engine.evaluate("passes").nodeValue, engine.evaluate("Qsu").nodeValue];
  },
};

beams.forEach((_, n) => {
  const [[passes, strength], [alsoPasses, same]] = Object.values(works).map((work) => work(n));
  if (passes !== alsoPasses || Math.abs(strength / same - 1) > 1e-9) throw new Error(`They differ on beam ${n}.`);
});
const least = {};
for (let round = 0; round < 15; round++) {
  for (const [name, work] of Object.entries(works)) {
    const start = performance.now();
    beams.forEach((_, n) => work(n));
    least[name] = Math.min(least[name] ?? Infinity, (performance.now() - start) / 1000 / beams.length);
  }
}
console.log(JSON.stringify(least));
