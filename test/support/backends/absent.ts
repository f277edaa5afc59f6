// Stands in for a suite whose servers are not to be had, and says so.
import { inject, test } from "vitest";

const { suite, remedy, isRequired } = inject("absent");

test(suite, ({ skip }) => {
  if (isRequired) throw new Error(`With CI=true, ${suite} must run. ${remedy}`);
  console.warn(`SKIPPED: ${suite}. ${remedy}`);
  skip();
});
