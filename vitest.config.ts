import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/scratch.ts"],
    // Many tests run a real compiler, and the first of them installs it.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
