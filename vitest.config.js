import { defineConfig } from "vitest/config";

const patience = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [{ test: { name: "embedded", include: ["test/**/*.test.ts"], ...patience } }],
  },
});
