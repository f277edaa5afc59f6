import { type ReactNode, useEffect } from "react";
import { PageBody } from "../kit/index.ts";

interface Props {
  readonly title: string;
  /** In place of the title, on the screen. */
  readonly heading?: ReactNode;
  readonly icon?: ReactNode;
  readonly about?: ReactNode;
  readonly badges?: ReactNode;
  /** Whether the children lay themselves out. Otherwise they get a padded column that scrolls. */
  readonly fills?: boolean;
  readonly children: ReactNode;
}

/** What the right-hand pane shows, under its heading. */
export function Screen({ title, heading = title, icon, about, badges, fills, children }: Props): ReactNode {
  useEffect(() => {
    document.title = `${title} · Sysop Desk`;
  }, [title]);
  return (
    <>
      <div className={fills ? "screen-head" : "screen-head ruled"}>
        {icon && <div className="screen-icon">{icon}</div>}
        <div className="grow">
          <div className="row wrap">
            <h1>{heading}</h1>
            {badges}
          </div>
          {about && <p className="about">{about}</p>}
        </div>
      </div>
      {fills ? children : <PageBody>{children}</PageBody>}
    </>
  );
}
