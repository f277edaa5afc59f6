import {
  Box,
  FileDown,
  FileText,
  Folder,
  Globe,
  Link,
  type LucideIcon,
  Mail,
  MessageCircle,
  MessagesSquare,
} from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { createStore, useStore } from "../data/store.ts";

type Icons = Readonly<Record<string, LucideIcon>>;

const COMMON: Icons = { Box, FileDown, FileText, Folder, Globe, Link, Mail, MessageCircle, MessagesSquare };

const icons = createStore(COMMON);

/** A Lucide icon by its name, such as `file-text`. */
export function NamedIcon({ name, fallback = "box" }: { name: string; fallback?: string }): ReactNode {
  const known = useStore(icons);
  const Icon = find(known, name);
  useEffect(() => {
    // If the set cannot be had, the fallback stays.
    if (!Icon) import("./all-icons.ts").then((all) => icons.set(all.icons), console.warn);
  }, [Icon]);
  const Shown = Icon ?? find(known, fallback) ?? Box;
  return <Shown />;
}

function find(known: Icons, name: string): LucideIcon | undefined {
  const key = name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
  return Object.hasOwn(known, key) ? known[key] : undefined;
}
