import { TWO_PI } from "../angles/wrap.ts";
import { GyrestatError } from "../errors.ts";
import { checkCount } from "../input/check.ts";

/** A complex vector as its real and imaginary parts. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/**
 * Replaces x by Xₖ = Σⱼ xⱼ exp(-2πi jk/n). Swap the two arguments for the transform with the
 * opposite sign.
 */
export type FftPlan = (re: Float64Array, im: Float64Array) => void;

/** A larger prime factor is cheaper as a convolution than as a butterfly. */
const MAX_RADIX = 31;

function factorize(size: number): number[] | undefined {
  const radices: number[] = [];
  for (let radix = 2; radix <= MAX_RADIX; radix++) {
    for (; size % radix === 0; size /= radix) radices.push(radix);
  }
  return size === 1 ? radices : undefined;
}

/** One radix-2 pass of Stockham's self-sorting transform, from `x` into `y`. */
function evenPass(x: ComplexVector, y: ComplexVector, roots: ComplexVector, stride: number): void {
  const { re: xr, im: xi } = x;
  const { re: yr, im: yi } = y;
  const half = xr.length / 2;
  for (let block = 0; block < half; block += stride) {
    const wr = roots.re[block];
    const wi = roots.im[block];
    for (let from = block, to = 2 * block; from < block + stride; from++, to++) {
      const dr = xr[from] - xr[from + half];
      const di = xi[from] - xi[from + half];
      yr[to] = xr[from] + xr[from + half];
      yi[to] = xi[from] + xi[from + half];
      yr[to + stride] = dr * wr - di * wi;
      yi[to + stride] = dr * wi + di * wr;
    }
  }
}

/** The same for an odd prime radix. Outputs k and radix - k share their cosine and sine sums. */
function oddPass(
  x: ComplexVector,
  y: ComplexVector,
  roots: ComplexVector,
  stride: number,
  radix: number,
): void {
  const { re: xr, im: xi } = x;
  const { re: yr, im: yi } = y;
  const { re: wr, im: wi } = roots;
  const size = xr.length;
  const gap = (size / radix) | 0;
  for (let block = 0; block < gap; block += stride) {
    for (let from = block, to = radix * block; from < block + stride; from++, to++) {
      let sumR = 0;
      let sumI = 0;
      for (let at = from; at < size; at += gap) {
        sumR += xr[at];
        sumI += xi[at];
      }
      yr[to] = sumR;
      yi[to] = sumI;
      for (let k = 1; 2 * k < radix; k++) {
        let evenR = xr[from];
        let evenI = xi[from];
        let oddR = 0;
        let oddI = 0;
        for (let a = from + gap, b = from + size - gap, root = 0; a < b; a += gap, b -= gap) {
          root += k * gap;
          if (root >= size) root -= size;
          evenR += wr[root] * (xr[a] + xr[b]);
          evenI += wr[root] * (xi[a] + xi[b]);
          oddR -= wi[root] * (xi[a] - xi[b]);
          oddI += wi[root] * (xr[a] - xr[b]);
        }
        const up = k * block;
        const down = (radix - k) * block;
        yr[to + k * stride] = (evenR + oddR) * wr[up] - (evenI + oddI) * wi[up];
        yi[to + k * stride] = (evenR + oddR) * wi[up] + (evenI + oddI) * wr[up];
        yr[to + (radix - k) * stride] = (evenR - oddR) * wr[down] - (evenI - oddI) * wi[down];
        yi[to + (radix - k) * stride] = (evenR - oddR) * wi[down] + (evenI - oddI) * wr[down];
      }
    }
  }
}

const zeros = (size: number) => ({ re: new Float64Array(size), im: new Float64Array(size) });

/** exp(-i phase(j)) for j = 0, ..., size - 1. */
function phasors(size: number, phase: (j: number) => number): ComplexVector {
  const { re, im } = zeros(size);
  for (let j = 0; j < size; j++) {
    re[j] = Math.cos(phase(j));
    im[j] = -Math.sin(phase(j));
  }
  return { re, im };
}

function stockhamPlan(size: number, radices: readonly number[]): FftPlan {
  const roots = phasors(size, (j) => (TWO_PI * j) / size);
  const scratch: ComplexVector = zeros(size);
  return (re, im) => {
    let source: ComplexVector = { re, im };
    let target = scratch;
    let stride = 1;
    for (const radix of radices) {
      if (radix === 2) evenPass(source, target, roots, stride);
      else oddPass(source, target, roots, stride, radix);
      [source, target] = [target, source];
      stride *= radix;
    }
    if (source === scratch) {
      re.set(scratch.re);
      im.set(scratch.im);
    }
  };
}

function multiplyInPlace(re: Float64Array, im: Float64Array, by: ComplexVector): void {
  for (let j = 0; j < by.re.length; j++) {
    const real = re[j] * by.re[j] - im[j] * by.im[j];
    im[j] = re[j] * by.im[j] + im[j] * by.re[j];
    re[j] = real;
  }
}

/** Bluestein's identity turns a transform of any length into a power-of-two convolution. */
function bluesteinPlan(size: number): FftPlan {
  const padded = 2 ** Math.ceil(Math.log2(2 * size - 1));
  const transform = fftPlan(padded);
  const chirp = phasors(size, (j) => (Math.PI * ((j * j) % (2 * size))) / size);
  const filter = zeros(padded);
  for (let j = 0; j < size; j++) {
    filter.re[j] = filter.re[(padded - j) % padded] = chirp.re[j] / padded;
    filter.im[j] = filter.im[(padded - j) % padded] = -chirp.im[j] / padded;
  }
  transform(filter.re, filter.im);
  const work = zeros(padded);
  return (re, im) => {
    multiplyInPlace(re, im, chirp);
    work.re.fill(0).set(re);
    work.im.fill(0).set(im);
    transform(work.re, work.im);
    multiplyInPlace(work.re, work.im, filter);
    transform(work.im, work.re);
    re.set(work.re.subarray(0, size));
    im.set(work.im.subarray(0, size));
    multiplyInPlace(re, im, chirp);
  };
}

/** Prepares in-place transforms of one length, any length, each O(n log n) and allocation-free. */
export function fftPlan(size: number): FftPlan {
  const radices = factorize(checkCount("size", size));
  return radices ? stockhamPlan(size, radices) : bluesteinPlan(size);
}

/**
 * The discrete Fourier transform Xₖ = Σⱼ xⱼ exp(-2πi jk/n), at any length.
 *
 * @example
 * fft([1, 0, -1, 0]).re; // 0, 2, 0, 2
 */
export function fft(real: ArrayLike<number>, imaginary?: ArrayLike<number>): ComplexVector {
  const re = Float64Array.from(real);
  const im = imaginary ? Float64Array.from(imaginary) : new Float64Array(re.length);
  if (im.length !== re.length) {
    throw new GyrestatError(
      "length-mismatch",
      `real has ${re.length} entries but imaginary has ${im.length}.`,
    );
  }
  fftPlan(re.length)(re, im);
  return { re, im };
}

/** The inverse of {@link fft}, including its factor 1/n. */
export function inverseFft(real: ArrayLike<number>, imaginary: ArrayLike<number>): ComplexVector {
  const swapped = fft(imaginary, real);
  const scale = (value: number) => value / real.length;
  return { re: swapped.im.map(scale), im: swapped.re.map(scale) };
}
