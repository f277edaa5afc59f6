// A site's own stream and databases, on a server that all the tests of a run share.

export function withStream(url, name) {
  return `${url}${url.includes("?") ? "&" : "?"}stream=${name}`;
}

export function withDatabase(url, name) {
  const [, server, path, query] = /^(.+?\/\/[^/?]+)\/?([^?]*)\??(.*)$/.exec(url);
  const options = query ? [query] : [];
  // Without this option, a user is looked for in the database that the path names.
  const needsSource = /^mongodb:.*@/.test(server) && !/(^|&)auth(Source=|Mechanism=(?!SCRAM))/i.test(query);
  if (needsSource) options.push(`authSource=${path || "admin"}`);
  return `${server}/${name}${options.length > 0 ? "?" : ""}${options.join("&")}`;
}
