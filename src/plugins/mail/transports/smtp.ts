import { isIPv4 } from 'node:net';
import { type MailRejection, rejectAll } from '../rejections.ts';
import type { MailTransport } from './transport.ts';

/** What Nodemailer's errors and results tell of a server's answers. */
interface Answer {
  readonly message?: string;
  readonly response?: string;
  readonly responseCode?: number;
  readonly command?: string;
  readonly recipient?: string;
  readonly rejectedErrors?: readonly Answer[];
}

const PORTS = { submission: 587, implicitTls: 465 };

/** The end of a sentence about `mail.url`. It never repeats the URL, which may hold a password. */
export function smtpUrlMistake(written: string): string | undefined {
  const encode = 'with special characters of the user and password percent-encoded';
  try {
    const { hostname, pathname, search, hash, username, password } = new URL(written);
    decodeURIComponent(username + password);
    if (hostname !== '' && /^\/?$/.test(pathname + search + hash)) return undefined;
    return `must name a host, and end with it or its port, ${encode}`;
  } catch {
    return `must be like smtp://user:password@host:587, ${encode}`;
  }
}

/** Opens a connection for each mail. `ca` replaces the certificates that Node trusts. */
export function smtpTransport(ca: Buffer | undefined): MailTransport {
  return async (mail, { url, recipients, signal, source }) => {
    const { createTransport } = await import('nodemailer');
    const envelope = { from: mail.from.address, to: [...recipients] };
    const message = { envelope, raw: await source(), signal };
    try {
      return rejectionsIn(await createTransport(connectionTo(new URL(url), ca)).sendMail(message));
    } catch (error) {
      const answer = error as Answer;
      if (answer.command === 'RCPT TO' && answer.rejectedErrors) return rejectionsIn(answer);
      return rejectAll(recipients, explain(answer), isPermanent(answer));
    }
  };
}

/** Built by hand, because Nodemailer would take options such as `ignoreTLS` from a URL. */
function connectionTo(url: URL, ca: Buffer | undefined) {
  const name = url.hostname.toLowerCase().replace(/^\[|\]$/g, '');
  // Nodemailer would ask the name server for localhost, and believe its answer.
  const host = name === 'localhost' ? '127.0.0.1' : name;
  const isLoopback = host === '::1' || (isIPv4(host) && host.startsWith('127.'));
  const port =
    Number(url.port) || (url.protocol === 'smtps:' ? PORTS.implicitTls : PORTS.submission);
  const secure = url.protocol === 'smtps:' || port === PORTS.implicitTls;
  const [user, pass] = [url.username, url.password].map(decodeURIComponent);
  const auth = user || pass ? { user, pass } : undefined;
  return {
    host,
    port,
    secure,
    auth,
    servername: host === name ? undefined : name,
    requireTLS: auth !== undefined && !isLoopback,
    // A relay on this machine needs no TLS at all, and often offers a certificate of its own making.
    tls: { ca, rejectUnauthorized: secure || !isLoopback || ca !== undefined },
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}

function rejectionsIn({ rejectedErrors = [] }: Answer): MailRejection[] {
  return rejectedErrors.map((answer) => ({
    address: answer.recipient ?? '',
    reason: answer.response ?? explain(answer),
    permanent: isPermanent(answer),
  }));
}

function isPermanent({ responseCode = 0 }: Answer): boolean {
  return responseCode >= 500;
}

function explain({ message = 'The server failed', command }: Answer): string {
  return command === 'STARTTLS' ? `${message}. A password is never sent without TLS` : message;
}
