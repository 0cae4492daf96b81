// Times Embree's single-ray traversal on one thread: embree TRIANGLES RAYS RUNS
// TRIANGLES holds nine floats a triangle and RAYS eight a ray. Prints the mean hit distance, then each run's ms.
#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static float *readFloats(const char *path, size_t *count) {
  FILE *file = fopen(path, "rb");
  if (!file) perror(path), exit(1);
  fseek(file, 0, SEEK_END);
  *count = ftell(file) / sizeof(float);
  rewind(file);
  float *values = malloc(*count * sizeof(float));
  if (!values || fread(values, sizeof(float), *count, file) != *count) perror(path), exit(1);
  fclose(file);
  return values;
}

static double nowMs(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static double traceAll(RTCScene scene, const float *rays, size_t count) {
  double total = 0;
  for (const float *r = rays; r < rays + 8 * count; r += 8) {
    struct RTCRayHit query = {
        .ray = {.org_x = r[0], .org_y = r[1], .org_z = r[2], .dir_x = r[4], .dir_y = r[5], .dir_z = r[6],
                .tfar = INFINITY, .mask = ~0u},
        .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
#if RTC_VERSION_MAJOR >= 4
    rtcIntersect1(scene, &query, NULL);
#else
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene, &context, &query);
#endif
    if (query.hit.geomID != RTC_INVALID_GEOMETRY_ID) total += query.ray.tfar;
  }
  return total / count;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  size_t coordinates, rayFloats;
  float *positions = readFloats(argv[1], &coordinates);
  float *rays = readFloats(argv[2], &rayFloats);

  RTCDevice device = rtcNewDevice("threads=1");
  RTCScene scene = rtcNewScene(device);
  rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  void *vertices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, coordinates / 3);
  unsigned *indices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, coordinates / 9);
  memcpy(vertices, positions, coordinates * sizeof(float));
  for (size_t i = 0; i < coordinates / 3; i++) indices[i] = i;
  rtcCommitGeometry(mesh);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);

  printf("%f\n", traceAll(scene, rays, rayFloats / 8));
  for (int run = 0; run < atoi(argv[3]); run++) {
    double start = nowMs();
    traceAll(scene, rays, rayFloats / 8);
    printf("%f\n", nowMs() - start);
  }
  return 0;
}
