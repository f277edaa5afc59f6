/** A browser without scripts, as far as forms need one: it keeps cookies, and follows redirects on loopback. */
export class Visitor {
  cookies = new Map();

  constructor(site) {
    this.site = site;
  }

  /** With `fields`, it posts them. Gives the page at which it ends. */
  async open(address, fields) {
    const url = new URL(address, this.site.url);
    if (url.hostname !== "127.0.0.1") throw new Error(`${url} is not on loopback.`);
    const headers = { cookie: [...this.cookies].map((pair) => pair.join("=")).join("; ") };
    const response = await fetch(url, {
      headers,
      redirect: "manual",
      ...(fields && {
        method: "POST",
        body: fields instanceof FormData ? fields : new URLSearchParams(fields),
      }),
    });
    for (const line of response.headers.getSetCookie())
      this.cookies.set(...line.split(";")[0].split(/=(.*)/, 2));
    const text = await response.text();
    const onward = response.headers.get("location") ?? response.headers.get("refresh")?.split("url=")[1];
    if (onward) return this.open(new URL(onward, url));
    return {
      status: response.status,
      path: url.pathname,
      url,
      text,
      fault: /role="alert">([^<]*)/.exec(text)?.[1],
    };
  }

  signIn(login, password = "a long password") {
    return this.open("/sign-in", { login, password });
  }

  /** The login that the API takes it for, or else the status. */
  async who() {
    const { status, text } = await this.open("/api/v1/me");
    return status === 200 ? JSON.parse(text).login : status;
  }
}
