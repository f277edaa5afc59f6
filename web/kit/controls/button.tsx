import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Button as AriaButton, type ButtonProps, Tooltip, TooltipTrigger } from "react-aria-components";

interface Props extends Omit<ButtonProps, "children" | "className"> {
  readonly look?: "plain" | "primary" | "danger" | "quiet";
  readonly icon?: LucideIcon;
  readonly children?: ReactNode;
}

export function Button({ look = "plain", icon: Icon, children, ...props }: Props): ReactNode {
  return (
    <AriaButton className={`button ${look}`} {...props}>
      {Icon && <Icon />}
      {children}
    </AriaButton>
  );
}

interface IconProps extends Omit<Props, "children" | "look" | "icon"> {
  readonly icon: ReactNode;
  readonly label: string;
  /** Its shortcut, for the tooltip. */
  readonly keys?: string;
}

export function IconButton({ icon, label, keys, ...props }: IconProps): ReactNode {
  return (
    <TooltipTrigger delay={600} closeDelay={0}>
      <AriaButton className="button quiet square" aria-label={label} {...props}>
        {icon}
      </AriaButton>
      <Tooltip className="tooltip" placement="bottom" offset={4}>
        {keys ? `${label} (${keys})` : label}
      </Tooltip>
    </TooltipTrigger>
  );
}

interface SegmentsProps<T extends string> {
  readonly label: string;
  readonly options: Readonly<Record<T, string>>;
  readonly value: T;
  onChange(value: T): void;
}

/** A row of buttons of which one is pressed. */
export function Segments<T extends string>({ label, options, value, onChange }: SegmentsProps<T>): ReactNode {
  return (
    <fieldset className="segments" aria-label={label}>
      {(Object.keys(options) as T[]).map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}
