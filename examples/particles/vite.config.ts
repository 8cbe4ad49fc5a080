import placing from "placing/vite";
import type { UserConfig } from "vite";
import { unmarked } from "./unmarked.ts";

// `unmarked` comes first, so that placing never loads the baseline's modules.
const plugins = () => [unmarked(), placing()];

export default {
  plugins: plugins(),
  // A production build bundles workers with plugins of their own.
  worker: { format: "es", plugins },
  // The page shows the code that it runs.
  build: { minify: false },
  server: {
    // Browsers round `performance.now()` to 0.1 ms or more unless the page is isolated.
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  },
} satisfies UserConfig;
