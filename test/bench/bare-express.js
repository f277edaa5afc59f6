// The baseline: Express as it comes, doing nothing but sending JSON or a page.
import express from "express";

process.once("message", (fixed) => {
  const server = express()
    .post("/echo", express.json(), (request, response) => response.json(request.body))
    .get("/fixed", (_, response) => response.send(fixed))
    .listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}`));
});
process.once("disconnect", () => process.exit());
