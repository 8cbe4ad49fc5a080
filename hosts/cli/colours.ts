import picocolors from "picocolors";

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;

// picocolors itself would also colour any output under CI, and a pipe on Windows.
export const hasColours =
  !NO_COLOR && (FORCE_COLOR === undefined ? process.stdout.isTTY === true && TERM !== "dumb" : FORCE_COLOR !== "0");

export const colours = picocolors.createColors(hasColours);
