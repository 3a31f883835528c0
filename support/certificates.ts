import { existsSync, readFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { messageOf, UsageError } from "./errors.ts";

/** Nisaba's own name for a file of certificates, and those of Node, OpenSSL, git and AWS. Any of them counts for all. */
export const CERTIFICATE_VARIABLES = [
  "NISABA_CA_FILE",
  "NODE_EXTRA_CA_CERTS",
  "SSL_CERT_FILE",
  "GIT_SSL_CAINFO",
  "AWS_CA_BUNDLE",
];
const SYSTEM_FILES = ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"];

function certificatesIn(file: string): string[] {
  return readFileSync(file, "utf8").match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
}

function namedBy(variable: string): string[] {
  const file = process.env[variable];
  // The other variables belong to other programs, which pass over a file that is not there.
  if (!file || (variable !== "NISABA_CA_FILE" && !existsSync(file))) return [];
  try {
    const found = certificatesIn(file);
    if (found.length === 0 && variable === "NISABA_CA_FILE") throw new Error("It holds no certificate in PEM form.");
    return found;
  } catch (error) {
    throw new UsageError(`${variable} names ${file}, which cannot be used: ${messageOf(error)}`);
  }
}

/** Whether the environment adds any certificate authority to the system's. */
export function hasOwnAuthorities(): boolean {
  return CERTIFICATE_VARIABLES.some((variable) => namedBy(variable).length > 0);
}

/** Every authority that Nisaba trusts, as one PEM file: Node's, the system's, and those that the environment names. */
export function trustedCertificates(): string {
  const system = SYSTEM_FILES.filter(existsSync).slice(0, 1).flatMap(certificatesIn);
  const all = [...rootCertificates, ...system, ...CERTIFICATE_VARIABLES.flatMap(namedBy)];
  return `${[...new Map(all.map((pem) => [pem.replace(/\s/g, ""), pem])).values()].join("\n")}\n`;
}
