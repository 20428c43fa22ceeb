export const PEERS_SETTING: string;
