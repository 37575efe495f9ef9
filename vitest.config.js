import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.js"],
    maxWorkers: "100%",
    setupFiles: ["tests/support/seed.js"],
    // Only a guard against a hang: speed is the benchmark's business.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
