import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InvalidArgumentError } from "commander";
import type { Recipient } from "../activities/notices/alerts.ts";
import { Places } from "../builds/places.ts";
import type { Repositories } from "../builds/repositories.ts";
import { checkChoices, DEFAULT_FORMATS } from "../builds/requests.ts";
import type { Config } from "../schemas/config.ts";
import type { RepositoryConfig } from "../schemas/service-config.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import type { Limits, ServerSettings } from "../server/service.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import { checkGitUrl, expandRepository, withoutCredentials } from "../support/sources.ts";
import { placeOfStore, type Settings } from "./settings.ts";

export interface ListenFlags {
  host?: string;
  port?: number;
}

const DEFAULT_PORT = 8080;
const LIMITS: Limits = { requestsPerMinute: 6000, uploadMb: 1024, unpackedMb: 4096, files: 100_000 };

export function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("It must be a number from 0 to 65535.");
  return Number(text);
}

/** Names the key of the config in what is wrong with its value. */
function at<Value>(key: string, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw new UsageError(`${key}: ${messageOf(error)}`);
  }
}

/** A secret that is given in the config, or by the name of a variable. Mounted secrets often end with a line break. */
function secret(key: string, value: string | undefined, variable: string | undefined): string | undefined {
  if (value && variable) throw new UsageError(`${key}: Give the secret or its variable, not both.`);
  const found = value ?? (variable && process.env[variable]?.trim());
  if (variable && !found) throw new UsageError(`${key}: The environment variable ${variable} is not set.`);
  return found || undefined;
}

function folderOf({ configFile }: Settings): string {
  return dirname(configFile ?? ".");
}

/** Where a place is that the config names, or gives as a path or an address. */
function locationOf<Given extends string | undefined>(settings: Settings, given: Given): string | Given {
  const { places = {} } = settings.config;
  return (
    given &&
    placeOfStore(Object.hasOwn(places, given) ? (places[given]?.to ?? given) : given, folderOf(settings)).replace(
      /(?<=.)\/+$/,
      "",
    )
  );
}

export function configuredPlaces(settings: Settings): Places {
  const { places = {}, repositories = [], approved } = settings.config;
  const previews = repositories.flatMap(({ preview }) => locationOf(settings, preview) ?? []);
  const names = [
    ...Object.keys(places),
    ...repositories.flatMap(({ publish, preview }) => [publish, preview]),
    approved?.publish,
  ];
  const all = [...new Set(names)].flatMap((name) => {
    if (!name) return [];
    const to = at(`places.${name}`, () => locationOf(settings, name));
    const archive =
      name === approved?.publish ? approved.archive : repositories.find(({ publish }) => publish === name)?.archive;
    return { archive, ...(Object.hasOwn(places, name) && places[name]), name, to, preview: previews.includes(to) };
  });
  return new Places(all);
}

/** The config's repositories, checked, with whole URLs and paths. */
export function configuredRepositories(settings: Settings, steps: readonly StepDeclaration[]): RepositoryConfig[] {
  const from = folderOf(settings);
  const seen = new Set<string>();
  return (settings.config.repositories ?? []).map((repository, index) =>
    at(`repositories.${index}`, () => {
      const { url: given, formats = DEFAULT_FORMATS, publish } = repository;
      const isFolder = !given.includes(":") && (given.startsWith(".") || existsSync(resolve(from, given)));
      const url = isFolder ? resolve(from, given) : expandRepository(given, settings.githubUrl);
      checkGitUrl(url, true);
      if (url !== withoutCredentials(url))
        throw new Error("The URL holds credentials. Put them in a variable, and name it as tokenVariable.");
      if (seen.has(url)) throw new Error(`${url} is listed twice.`);
      seen.add(url);
      checkChoices({ formats }, steps);
      const preview = locationOf(settings, repository.preview);
      if (preview && !preview.includes("{ref}"))
        throw new Error("The preview place must hold {ref}, so that each branch has its own.");
      if (repository.forks && !repository.pullRequests) throw new Error("forks counts only with pullRequests: true.");
      if (repository.pullRequests && !repository.tokenVariable)
        throw new Error("pullRequests needs a tokenVariable, with whose token the comment is written.");
      const books = repository.books?.map((slug) => slug.normalize("NFC"));
      return { ...repository, url, books, publish: locationOf(settings, publish), preview };
    }),
  );
}

export function configuredApproved(settings: Settings, steps: readonly StepDeclaration[]): Config["approved"] {
  const { approved } = settings.config;
  if (!approved) return undefined;
  return at("approved", () => {
    if (!approved.list && !approved.url) throw new Error("Give a list, or the url of one.");
    checkChoices({ formats: approved.formats ?? DEFAULT_FORMATS }, steps);
    const archive = settings.config.places?.[approved.publish]?.archive ?? approved.archive;
    return { ...approved, archive, publish: locationOf(settings, approved.publish) };
  });
}

/** Who hears of failures, recoveries and waiting approvals. */
export function configuredRecipients({ config, githubUrl }: Settings, repositories: Repositories): Recipient[] {
  const password = secret("smtp", undefined, config.smtp?.passwordVariable);
  const smtp = config.smtp && { ...config.smtp, password };
  if (Boolean(smtp?.user) !== Boolean(password)) throw new UsageError("smtp: Give both user and passwordVariable.");
  return (config.notices ?? []).flatMap(({ mail = [], events, ...notice }, index) => {
    const webhook = secret(`notices.${index}`, notice.webhook, notice.webhookVariable);
    return at(`notices.${index}`, (): Recipient[] => {
      if (!webhook && mail.length === 0) throw new Error("Give a webhook, a webhookVariable or mail.");
      if (webhook && !(/^https?:\/\//.test(webhook) && URL.canParse(webhook)))
        throw new Error("The web hook must be a URL with http or https.");
      const urls = notice.repositories?.map((name) => {
        const url = repositories.find(name)?.url ?? (config.approved && expandRepository(name, githubUrl));
        if (!url) throw new Error(`The config has no repository "${name}".`);
        return url;
      });
      const wanted = { events, repositories: urls };
      const mails = mail.map((address) => {
        if (!smtp) throw new Error("To send mail, the config needs the key smtp.");
        if (!/^[^\s@<>,;]+@[^\s@<>,;]+$/.test(address)) throw new Error(`"${address}" is not a mail address.`);
        return { ...wanted, mail: address, smtp };
      });
      return [...(webhook ? [{ ...wanted, webhook }] : []), ...mails];
    });
  });
}

export function publicUrlOf({ config }: Settings): string | undefined {
  return (process.env.NISABA_PUBLIC_URL || config.server?.publicUrl)?.replace(/\/+$/, "");
}

/** Without a setting, callbacks are signed with a secret that is made once and kept in the home folder. */
export function callbackSecret({ config, home }: Settings): string {
  const given =
    process.env.NISABA_CALLBACK_SECRET?.trim() ||
    secret("callbacks", config.callbacks?.secret, config.callbacks?.secretVariable);
  if (given) return given;
  const file = join(home, "callback-secret");
  mkdirSync(home, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, randomBytes(32).toString("hex"), { mode: 0o600 });
  return readFileSync(file, "utf8").trim();
}

export function serverSettings(
  settings: Settings,
  flags: ListenFlags,
  repositories: readonly RepositoryConfig[],
): ServerSettings {
  const { server = {}, keys = [] } = settings.config;
  const { NISABA_HOST, NISABA_PORT } = process.env;
  const publicUrl = publicUrlOf(settings);
  if (publicUrl && !(URL.canParse(publicUrl) && /^https?:\/\/[^/@?#]+$/.test(publicUrl)))
    throw new UsageError(
      "The public URL must be a scheme and a host without a path, such as https://books.example.org.",
    );
  // Kubernetes sets NISABA_PORT to a URL in the pods beside a Service named nisaba.
  const port =
    NISABA_PORT && !NISABA_PORT.startsWith("tcp://") ? at("NISABA_PORT", () => portNumber(NISABA_PORT)) : undefined;
  const hookSecrets = repositories.flatMap(({ url, secret: value, secretVariable }, index): [string, string][] => {
    const found = secret(`repositories.${index}`, value, secretVariable);
    return found ? [[url, found]] : [];
  });
  return {
    host: flags.host ?? (NISABA_HOST || server.host) ?? "127.0.0.1",
    port: flags.port ?? port ?? server.port ?? DEFAULT_PORT,
    publicUrl,
    temporalUiUrl: server.temporalUiUrl?.replace(/\/+$/, ""),
    anonymous: server.anonymous,
    keys: keys.map(({ name, role, key: value, keyVariable }, index) => {
      const key = secret(`keys.${index}`, value, keyVariable);
      if (!key) throw new UsageError(`keys.${index}: Give a key or a keyVariable.`);
      return { name, role, key };
    }),
    oidc: server.oidc && {
      ...server.oidc,
      clientSecret: secret("server.oidc", undefined, server.oidc.clientSecretVariable),
    },
    hookSecrets: new Map(hookSecrets),
    allowPrivateHosts: settings.params.allowPrivateHosts,
    sendsNotices: Boolean(settings.config.notices?.length),
    limits: { ...LIMITS, ...server.limits },
  };
}
