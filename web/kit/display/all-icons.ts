// A module of its own, so that the whole set is one file that loads only when a rare icon is named.
export { icons } from "lucide-react";
