import { EventEmitter, once } from "node:events";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";

/** A real SMTP server on loopback. It refuses addresses that begin "gone", and puts off those in `busy`. */
export async function startMailServer(port = 0) {
  const [inbox, busy, arrivals] = [[], new Set<string>(), new EventEmitter()];
  const refusal = (responseCode: number, message: string) => Object.assign(new Error(message), { responseCode });
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS", "AUTH"],
    disableReverseLookup: true,
    closeTimeout: 50,
    onRcptTo: ({ address }, _, done) =>
      done(
        address.startsWith("gone")
          ? refusal(550, "No such user")
          : busy.has(address)
            ? refusal(451, "Try later")
            : undefined,
      ),
    async onData(stream, { envelope }, done) {
      inbox.push({ ...(await simpleParser(stream)), recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
      arrivals.emit("mail");
    },
  });
  await new Promise((resolve) => server.listen(port, "127.0.0.1", resolve));
  const address = server.server.address();
  return {
    port: address.port,
    url: `smtp://127.0.0.1:${address.port}`,
    inbox,
    busy,
    /** Waits for the first mail to an address whose subject matches. */
    async received(recipient: string, subject: RegExp) {
      for (;;) {
        const mail = inbox.find((each) => each.recipients.includes(recipient) && subject.test(each.subject));
        if (mail) return mail;
        await once(arrivals, "mail");
      }
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}
