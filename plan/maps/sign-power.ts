/** h(z) = sign(z)·(|z|^μ₁ + |z|^μ₂), with μ₁ ≤ 1 ≤ μ₂. */
import { ONE } from "../../firmware/optimizer/fractions.ts";
import { encodeWhole, signPower } from "../../firmware/optimizer/maps/curves.ts";
import type { Curve, CurveSetting } from "./curve.ts";

/** Parts of h(one level) that the node law tells apart. */
const GRAIN = 64;

export function signPowerCurve(mu1: number, mu2: number, { law }: CurveSetting): Curve {
  const at = (z: number): number => Math.sign(z) * (Math.abs(z) ** mu1 + Math.abs(z) ** mu2);
  const ratio = (z: number): number => at(z) / z;
  // Where h(z)/z is least; anywhere, if it is constant.
  const flattest = mu1 === mu2 ? 1 : ((1 - mu1) / (mu2 - 1)) ** (1 / (mu2 - mu1));
  return {
    encode: encodeWhole,
    decode: signPower,
    sector: (least, most) => [
      ratio(Math.max(least, Math.min(most, flattest))),
      Math.max(ratio(least), ratio(most)),
    ],
    bend: law === "link" ? mu2 : 1,
    chatters: mu1 < 1,
    exact: mu1 === 1,
    centered: law === "link",
    // The values of h take μ₂ times as many bits as the symbols do.
    mostDefaultBits: Math.min(26, Math.floor(38 / mu2)),
    coding({ level }) {
      // The link law subtracts two values of h, whose slope is at least μ₁.
      const worth = law === "link" ? level * mu1 : at(level) / GRAIN;
      const terms = [mu1, mu2].flatMap((mu) => [mu, mu * Math.log(level) - Math.log(worth)]);
      return { at, mapTerms: terms.map((term) => Math.round(term * ONE)), worth };
    },
  };
}
