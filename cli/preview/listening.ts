import { once } from "node:events";
import type { Server } from "node:http";
import { InvalidArgumentError } from "commander";

export function toPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}

export function listen(server: Server, port: number, host: string): Promise<unknown> {
  return once(server.listen(port, host), "listening");
}
