/** Whether a reader's browser can follow or load an address without running code that it holds. */
export function isSafeAddress(address: string): boolean {
  // Browsers skip control characters and spaces while they read a scheme.
  const squeezed = address.slice(0, 200).replace(/[^!-\uFFFF]/g, "");
  return !/^(?:javascript:|vbscript:|data:(?!image\/(?:png|jpeg|gif|webp)[;,]))/i.test(squeezed);
}
