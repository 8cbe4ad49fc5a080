// An ambient module can't name a relative one in an import statement.
// oxlint-disable typescript/consistent-type-imports
declare module "*/galaxy.ts?unmarked" {
  export const Galaxy: typeof import("../simulation/galaxy").Galaxy;
}
