declare module "lucide/dist/esm/icons/*" {
  const icon: import("lucide").IconNode;
  export default icon;
}
