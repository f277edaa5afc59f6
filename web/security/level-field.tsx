import { type ReactNode, useState } from "react";
import type { Level } from "../../client/index.ts";
import { Choice, capital, LEVEL_MEANINGS, LEVELS, Notice, reaches } from "../kit/index.ts";
import { useMe } from "../window/session.ts";

/** It lets nobody change anything, so it is what a new grant starts from. */
const SAFE_LEVEL: Level = "observer";

const ALLOWS: Readonly<Record<Level, string>> = {
  viewer: "see the names of everything",
  observer: "read and download everything",
  user: "read everything, and post and chat",
  host: "move, close and delete threads, remove chat lines and mute people",
  sysop: "rewrite, move and delete everything, other people's posts included,",
  manager: "delete everything for good, let anybody in, and enter every private area",
  super: "do everything that an administrator can",
};

interface Props {
  readonly initial?: Level;
  /** The group that gets the level, if a group does. */
  readonly group?: string;
  /** Where the level holds, to end a sentence: "on the whole site". */
  readonly where: string;
}

/** The form's field `level`. A grant to many, or of much, says beneath it what it allows. */
export function LevelField({ initial = SAFE_LEVEL, group, where }: Props): ReactNode {
  const isAdministrator = useMe()?.administrator;
  const [level, setLevel] = useState(initial);
  const isForAll = group === "everyone" || group === "members";
  const isStrong = reaches(level, "host");
  // A guest has no account to write under, whatever the level.
  const crowd = group === "everyone" && !reaches(level, "user") ? "Anybody, even a guest," : "Every member";
  return (
    <>
      <Choice
        label="Level"
        name="level"
        value={level}
        onChange={({ target }) => setLevel(target.value as Level)}
        hint="Each level includes those before it."
      >
        {LEVELS.filter((one) => one !== "super" || isAdministrator).map((one) => (
          <option key={one} value={one}>
            {capital(one)}: {LEVEL_MEANINGS[one].toLowerCase()}
          </option>
        ))}
      </Choice>
      {(isForAll || isStrong) && (
        <Notice tone={isForAll && isStrong ? "danger" : "warning"}>
          {isForAll ? crowd : group ? "Everybody in this group" : "They"} will be able to {ALLOWS[level]}{" "}
          <bdi>{where}</bdi>.
          {group === "everyone" && reaches(level, "user") && " Guests will be able to read it all."}
        </Notice>
      )}
    </>
  );
}
