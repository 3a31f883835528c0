import { fetchExercises } from "../../content/assemble/exercises/fetch.ts";
import { ExerciseService } from "../../content/assemble/exercises/service.ts";
import { Repository } from "../../content/source/repository/index.ts";
import type { Step } from "../runtime/step.ts";

const step: Step = async ({ input, output, params, secrets, report }) => {
  if (params.offline) return output.json("exercises.json", {});
  const { exercisesUrl: url, allowPrivateHosts } = params;
  const { exercises, sidecars } = await fetchExercises(new Repository(input("fetch").path("repository")), {
    service: new ExerciseService({ url, token: secrets.exercisesToken, allowPrivateHosts }),
    keep: (name, bytes) => output.write(`resources/${name}`, bytes),
    report,
  });
  for (const [name, sidecar] of sidecars) output.json(`resources/${name}.json`, sidecar);
  output.json("exercises.json", exercises);
  console.log(`Exercises asked for: ${Object.keys(exercises).length}. Pictures fetched: ${sidecars.size}.`);
};

export default step;
