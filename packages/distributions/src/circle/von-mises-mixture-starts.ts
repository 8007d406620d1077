import { type DistinctAngles, type RandomStream, sum } from "@gyrestat/core";
import { indexOfMin, versine } from "@gyrestat/core/internal";
import { maximize, PER_COMPONENT } from "./von-mises-mixture-sweep.ts";

/**
 * Parameters from centres that are placed one by one, each given 1 - cos from every angle to the
 * nearest centre so far. Memberships are proportional to 1 / (1 - cos).
 */
function startFromCentres(
  { radians, weights }: DistinctAngles,
  components: number,
  first: number,
  nextIndex: (nearest: Float64Array) => number,
): Float64Array {
  const gaps = [radians.map((theta) => versine(theta - first))];
  let nearest = gaps[0];
  while (gaps.length < components) {
    const centre = radians[nextIndex(nearest)];
    const toCentre = radians.map((theta) => versine(theta - centre));
    nearest = nearest.map((gap, i) => Math.min(gap, toCentre[i]));
    gaps.push(toCentre);
  }
  const sums = new Float64Array(PER_COMPONENT * components);
  for (let i = 0; i < radians.length; i++) {
    const pull = (gap: Float64Array) => (gap[i] === nearest[i] ? 1 : nearest[i] / gap[i]);
    const scale = weights[i] / gaps.reduce((total, gap) => total + pull(gap), 0);
    const x = Math.cos(radians[i]);
    const y = Math.sin(radians[i]);
    for (let m = 0, at = 0; m < components; m++, at += PER_COMPONENT) {
      const share = scale * pull(gaps[m]);
      sums[at] += share;
      sums[at + 1] += share * x;
      sums[at + 2] += share * y;
    }
  }
  return maximize(sums, sum(weights));
}

/**
 * The deterministic start of Oliveira (2013), section 1.2.2. The first centre is the mean direction
 * and each further one the angle farthest from those before.
 */
export function farthestPointStart(
  distinct: DistinctAngles,
  meanDirection: number,
  components: number,
): Float64Array {
  return startFromCentres(distinct, components, meanDirection, (nearest) =>
    indexOfMin(nearest.map((gap) => -gap)),
  );
}

function drawIndex(chances: Float64Array, random: RandomStream): number {
  let index = 0;
  let left = random.uniform() * sum(chances);
  while (index < chances.length - 1 && (left -= chances[index]) > 0) index++;
  return index;
}

/**
 * A random start. Centres are observations, each drawn in proportion to its distance from those
 * before, so that they tend to spread out and yet may share a cluster.
 */
export function randomStart(
  distinct: DistinctAngles,
  random: RandomStream,
  components: number,
): Float64Array {
  const { radians, weights } = distinct;
  return startFromCentres(distinct, components, radians[drawIndex(weights, random)], (nearest) =>
    drawIndex(
      nearest.map((gap, i) => weights[i] * Math.sqrt(gap)),
      random,
    ),
  );
}
