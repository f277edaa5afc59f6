export default {
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    // The styles use light-dark(), which these have. For older ones it would be rewritten, less well.
    target: ["chrome123", "firefox123", "safari17.5"],
    // The one large file holds every icon, and is fetched only when a rare one is named.
    chunkSizeWarningLimit: 1000,
    // The libraries' "use client" marks are for servers that render React, and this has none.
    rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } },
  },
};
