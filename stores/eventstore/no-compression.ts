interface Headers {
  set(name: string, value: string): void;
}

interface FilterFactory {
  createFilter(): { sendMetadata(headers: Promise<Headers>): Promise<Headers> };
}

interface ChannelInside {
  readonly internalChannel?: { readonly filterStackFactory?: { readonly factories?: FilterFactory[] } };
}

/**
 * KurrentDB compresses each event by itself for a caller that offers gzip, which makes reads several times
 * as slow. grpc-js always offers it, in a filter that has no option, so the offer is taken back after that
 * filter. This touches one channel alone. Should grpc-js change inside, reads are slower but still right.
 */
export function offerNoCompression(channel: object): object {
  for (const factory of (channel as ChannelInside).internalChannel?.filterStackFactory?.factories ?? []) {
    const createFilter = factory.createFilter.bind(factory);
    factory.createFilter = () => {
      const filter = createFilter();
      const sendMetadata = filter.sendMetadata.bind(filter);
      filter.sendMetadata = async (given) => {
        const headers = await sendMetadata(given);
        headers.set("grpc-accept-encoding", "identity");
        return headers;
      };
      return filter;
    };
  }
  return channel;
}
