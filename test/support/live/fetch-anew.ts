/** On a connection of its own. After a stall, a server closes an idle one under the request that has just come on it. */
export const fetchAnew = (base, path = "/", { headers, ...options } = {}) =>
  fetch(new URL(path, base), { ...options, headers: { ...headers, connection: "close" } });
