// Runs in the public site's pages, under `npm run dev` only.
import.meta.hot.on("site-changed", () => location.reload());
