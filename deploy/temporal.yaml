# Temporal's dynamic config. With these, a person's build goes before a bulk rebuild, and repositories take turns.
matching.useNewMatcher: [{ value: true }]
matching.enableFairness: [{ value: true }]
# Both hold only within one partition of a queue, and one is ample for steps. Lower these only while no build waits.
matching.numTaskqueueReadPartitions: [{ value: 1 }]
matching.numTaskqueueWritePartitions: [{ value: 1 }]
