import type { FastifyReply } from "fastify";
import type { HttpError } from "../http/errors.ts";
import type { Service } from "../service.ts";
import { type Html, html } from "./html.ts";

export interface Page {
  title: string;
  body: Html;
  /** How often the page fetches itself again. Without it, it stands still. */
  refreshSeconds?: number;
}

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

export function sendPage(
  { settings }: Service,
  reply: FastifyReply,
  { title, body, refreshSeconds }: Page,
): FastifyReply {
  const { name, role } = reply.request.caller ?? {};
  const session = name
    ? html`<form method="post" action="/ui/sign-out"><span class="who">${name}${role === "read-only" && " (read-only)"}</span> <button class="plain">Sign out</button></form>`
    : role && (settings.keys.length > 0 || settings.oidc) && html`<a href="/ui/sign-in">Sign in</a>`;
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Nisaba</title>
<link rel="icon" href="/ui/assets/icon.svg">
<link rel="stylesheet" href="/ui/assets/style.css">
<script type="module" src="/ui/assets/live.js"></script>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header class="top">
  <a class="brand" href="/ui"><img src="/ui/assets/icon.svg" alt="" width="22" height="22">Nisaba</a>
  <nav aria-label="Main">${role && html`<a href="/ui">Books</a><a href="/ui#builds">Builds</a><a href="/ui/rebuild">Rebuild</a>`}${role === "operator" && html`<a href="/ui/new">New build</a>`}</nav>
  ${session}
</header>
<div role="status"><p id="offline" hidden>The server does not answer, so this page may be out of date.</p><p id="news" class="unseen"></p></div>
<main id="main" data-refresh="${refreshSeconds}">${body}</main>
</body>
</html>`;
  // Without the second header, a preview that the dashboard opens would keep a handle on its window.
  const headers = { "content-security-policy": POLICY, "cross-origin-opener-policy": "same-origin" };
  return reply.headers(headers).type("text/html; charset=utf-8").send(page.markup);
}

export function signInPage({ settings }: Service, next: string, problem?: string): Page {
  const form = html`<form class="card form" method="post" action="/ui/sign-in">
    ${problem && html`<p class="notice failed" role="alert">${problem}</p>`}
    <input type="hidden" name="next" value="${next}">
    <label>API key <input type="password" name="key" required autofocus autocomplete="current-password"></label>
    <div><button class="primary">Sign in</button></div>
  </form>`;
  const noKeys = html`<p class="notice">The config has no keys, so only anonymous calls on loopback are let in, unless <code>server.anonymous</code> says otherwise. Add a key under <code>keys</code>.</p>`;
  const { oidc } = settings;
  const provider =
    oidc &&
    html`<p><a class="button primary" href="/ui/oidc?${String(new URLSearchParams({ next }))}">Sign in with ${oidc.name ?? new URL(oidc.issuer).host}</a></p>`;
  return {
    title: "Sign in",
    body: html`<div class="narrow"><h1>Sign in</h1>${provider}${settings.keys.length > 0 ? form : !provider && noKeys}</div>`,
  };
}

export function sendRefusal(service: Service, reply: FastifyReply, { statusCode, message }: HttpError): FastifyReply {
  const { method, url } = reply.request;
  if (statusCode === 401) return sendPage(service, reply, signInPage(service, method === "GET" ? url : "/ui"));
  const title = statusCode === 404 ? "Not found" : statusCode >= 500 ? "That did not work" : "That cannot be done";
  const body = html`<div class="narrow"><h1>${title}</h1><p class="notice failed">${message}</p><p><a href="/ui">Back to the books</a></p></div>`;
  return sendPage(service, reply, { title, body });
}
