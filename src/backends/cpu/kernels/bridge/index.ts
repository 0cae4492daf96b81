export { bridgeCrossings, bridgeDraw, bridgeFacetAt, bridgeLiftedPoints, bridgeSearch } from './draw';
export { bridgeSetJob, bridgeSetTables } from './job';
