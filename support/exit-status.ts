export const EXIT = { done: 0, bookHasErrors: 1, wrongUsage: 2, machineryFailed: 3, interrupted: 130 } as const;
