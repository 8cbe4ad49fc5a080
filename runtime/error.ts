/** Misuse found at run time. `code` is stable; the message is for people. */
export class PlacingError extends Error {
  declare readonly code: string;

  constructor(code: string, message: string) {
    super(`[placing/${code}] ${message}`);
    this.name = "PlacingError";
    this.code = `placing/${code}`;
  }
}

export const fail: (code: string, message: string) => never = (code, message) => {
  throw new PlacingError(code, message);
};
