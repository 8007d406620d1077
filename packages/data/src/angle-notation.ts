/** An angle written in a notation that fixes its unit. */
export interface NotatedAngle {
  readonly value: number;
  readonly unit: "degrees" | "hours";
  /** A compass point, which also fixes the convention. */
  readonly compass?: boolean;
}

const POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");
const NO_DIRECTION = new Set(["vrb", "var", "variable", "calm"]);

const NUMBER = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([+-]?)${NUMBER} ?(?:[°º˚]|deg(?:rees?)?)(?: ?${NUMBER} ?['′’](?: ?${NUMBER} ?(?:["″”]|''))?)?$`,
  "i",
);
const CLOCK = /^(\d{1,2})(?:[:h](\d{2})(?::(\d{2}(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m\.?)?$/i;

const toNumber = (text: string | undefined) => Number(text?.replace(",", ".") ?? 0);

/** Whether text is a weather report's word for a wind with no direction. */
export function isNoDirection(text: string): boolean {
  return NO_DIRECTION.has(text.toLowerCase());
}

function compassPoint(text: string): NotatedAngle | undefined {
  const letters = text.toUpperCase().replace(/(N)ORTH|(E)AST|(S)OUTH|(W)EST|[ .-]/g, "$1$2$3$4");
  const index = POINTS.indexOf(letters);
  return index < 0
    ? undefined
    : { value: (360 * index) / POINTS.length, unit: "degrees", compass: true };
}

function sexagesimal(text: string): NotatedAngle | undefined {
  const match = SEXAGESIMAL.exec(text);
  if (!match) return undefined;
  const [degrees, minutes, seconds] = match.slice(2).map(toNumber);
  if (minutes >= 60 || seconds >= 60) return undefined;
  return {
    value: (match[1] === "-" ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600),
    unit: "degrees",
  };
}

/** Tidy text such as 23:30, 7h05 or 11:50 PM as hours, if it is a time of day. */
export function clockHours(text = ""): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds] = match.slice(1, 4).map(toNumber);
  const half = (match[4] as string | undefined)?.toLowerCase();
  const value =
    (half ? (hours % 12) + (half === "p" ? 12 : 0) : hours) + minutes / 60 + seconds / 3600;
  const valid = minutes < 60 && seconds < 60 && (half ? hours <= 12 : value <= 24);
  return valid ? value : undefined;
}

function clockTime(text: string): NotatedAngle | undefined {
  const value = clockHours(text);
  return value === undefined ? undefined : { value, unit: "hours" };
}

/** Reads tidy text as a compass point, as degrees, minutes and seconds, or as a clock time. */
export function parseAngleNotation(text: string): NotatedAngle | undefined {
  return compassPoint(text) ?? sexagesimal(text) ?? clockTime(text);
}
