// Network addresses, as servers and proxies write them.
const IPV4 = /^(?:::ffff:)?(\d{1,3}(?:\.\d{1,3}){3})(?::\d{1,5})?$/i;
const IPV6 = /^(?:\[([\da-f:.]{2,45})(?:%\w+)?\](?::\d{1,5})?|([\da-f:.]{2,45})(?:%\w+)?)$/i;
const PRIVATE =
  /^(?:10\.|127\.|192\.168\.|169\.254\.|172\.(?:1[6-9]|2\d|3[01])\.|100\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7])\.|::1$|f[cd]..:|fe80:|unix:)/i;
const HOST_NAME = /^(?:localhost|[a-z\d][\w.-]{0,250}\.[a-z][a-z\d-]{1,30})(?::\d{1,5})?$/i;
const MAX_LIST_CHARACTERS = 2000;

/** The IP address without any port, or nothing if the text is not one. */
export function ipAddress(text: string): string | undefined {
  const four = IPV4.exec(text);
  if (four) return four[1];
  const [, bracketed, bare] = IPV6.exec(text) ?? [];
  if (bare === undefined) return bracketed;
  // A time of day has colons too. HAProxy and AWS put a port after an address without brackets.
  const groups = bare.split(':');
  const portLast = groups.length === 9 || /^\d{5}$/.test(groups.at(-1) ?? '');
  if (groups.length < 8 && !bare.includes('::')) return undefined;
  return portLast ? groups.slice(0, -1).join(':') : bare;
}

/** The client in a header such as X-Forwarded-For or Forwarded: each proxy adds to its end. */
export function firstAddress(list: string | undefined): string | undefined {
  for (const item of list?.slice(0, MAX_LIST_CHARACTERS).split(/(?:[,;\s+"]|%20|\bfor=)+/i) ?? []) {
    const address = ipAddress(item);
    if (address) return address;
  }
  return undefined;
}

export function isAddressList(text: string): boolean {
  if (!text.includes(',')) return ipAddress(text) !== undefined;
  const items = text.split(',').map((item) => item.trim());
  return items.every((item) => item === 'unknown' || ipAddress(item));
}

export function isPrivate(address: string): boolean {
  return PRIVATE.test(address);
}

export function isHostName(text: string): boolean {
  return HOST_NAME.test(text);
}
