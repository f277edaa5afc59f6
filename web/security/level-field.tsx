import type { ReactNode } from "react";
import type { Level } from "../../api/client/index.ts";
import { Choice, capital, LEVEL_MEANINGS, LEVELS } from "../../editors/kit/view/index.ts";
import { useMe } from "../window/session.ts";

/** The form's field `level`. */
export function LevelField({ initial }: { initial: Level }): ReactNode {
  const isAdministrator = useMe()?.administrator;
  return (
    <Choice label="Level" name="level" defaultValue={initial} hint="Each level includes those before it.">
      {LEVELS.filter((level) => level !== "super" || isAdministrator).map((level) => (
        <option key={level} value={level}>
          {capital(level)}: {LEVEL_MEANINGS[level].toLowerCase()}
        </option>
      ))}
    </Choice>
  );
}
