import { type ComplexVector, fftPlan } from "@gyrestat/core";

/**
 * The Fourier transform of real arrays of one shape, stored with the last axis running fastest. A
 * spectrum keeps only the frequencies 0 to length / 2 of that axis, as the rest mirror them.
 */
export interface RealTransform {
  forward(values: Float64Array): ComplexVector;
  /** Without the factor 1 / size. It overwrites the spectrum, and fills and returns `values`. */
  inverse(spectrum: ComplexVector, values: Float64Array): Float64Array;
}

const zeros = (size: number) => ({ re: new Float64Array(size), im: new Float64Array(size) });

/** Two real lines share each complex transform along the last axis, and empty lines are skipped. */
export function realTransform(shape: readonly number[]): RealTransform {
  const plans = shape.map((count) => fftPlan(count));
  const last = shape.length - 1;
  const length = shape[last];
  const lines = shape.reduce((a, b) => a * b) / length;
  const kept = (length >> 1) + 1;

  function alongAxis(k: number, re: Float64Array, im: Float64Array): void {
    const count = shape[k];
    const stride = shape.slice(k + 1, last).reduce((a, b) => a * b, kept);
    const { re: lineRe, im: lineIm } = zeros(count);
    for (let line = 0; line < re.length / count; line++) {
      const start = Math.floor(line / stride) * stride * count + (line % stride);
      let empty = true;
      for (let j = 0, at = start; j < count; j++, at += stride) {
        lineRe[j] = re[at];
        lineIm[j] = im[at];
        empty &&= re[at] === 0 && im[at] === 0;
      }
      if (empty) continue;
      plans[k](lineRe, lineIm);
      for (let j = 0, at = start; j < count; j++, at += stride) {
        re[at] = lineRe[j];
        im[at] = lineIm[j];
      }
    }
  }

  const lineOf = (values: Float64Array, line: number) =>
    values.subarray(line * length, (line + 1) * length);
  const { re: pairRe, im: pairIm } = zeros(length);

  return {
    forward(values) {
      const { re, im } = zeros(lines * kept);
      for (let line = 0; line < lines; line += 2) {
        const paired = line + 1 < lines;
        let at = line * length;
        const end = at + (paired ? 2 : 1) * length;
        while (at < end && values[at] === 0) at++;
        if (at === end) continue;
        pairRe.set(lineOf(values, line));
        if (paired) pairIm.set(lineOf(values, line + 1));
        else pairIm.fill(0);
        plans[last](pairRe, pairIm);
        for (let j = 0, to = line * kept; j < kept; j++, to++) {
          const mirror = j === 0 ? 0 : length - j;
          re[to] = (pairRe[j] + pairRe[mirror]) / 2;
          im[to] = (pairIm[j] - pairIm[mirror]) / 2;
          if (!paired) continue;
          re[to + kept] = (pairIm[j] + pairIm[mirror]) / 2;
          im[to + kept] = (pairRe[mirror] - pairRe[j]) / 2;
        }
      }
      for (let k = last - 1; k >= 0; k--) alongAxis(k, re, im);
      return { re, im };
    },
    inverse({ re, im }, values) {
      for (let k = 0; k < last; k++) alongAxis(k, im, re);
      for (let line = 0; line < lines; line += 2) {
        const paired = line + 1 < lines;
        for (let j = 0, from = line * kept; j < kept; j++, from++) {
          const mirror = j === 0 ? 0 : length - j;
          const nextRe = paired ? re[from + kept] : 0;
          const nextIm = paired ? im[from + kept] : 0;
          pairRe[mirror] = re[from] + nextIm;
          pairIm[mirror] = nextRe - im[from];
          pairRe[j] = re[from] - nextIm;
          pairIm[j] = nextRe + im[from];
        }
        plans[last](pairIm, pairRe);
        values.set(pairRe, line * length);
        if (paired) values.set(pairIm, (line + 1) * length);
      }
      return values;
    },
  };
}
