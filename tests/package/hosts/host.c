/* Lights the first program's vertices on a device of its own, and again on the device that it is
 * told. Its own Vulkan functions must be untouched by either. */
#ifdef OWN_VOLK
#include <volk.h>
#endif
#include <vlit/vulkan.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static vlit_error error;

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "failed: %s\n%s\n", #condition, error.message);                        \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

static vlit_vulkan_device make_device(void)
{
    vlit_vulkan_device host = {.api_version = VK_API_VERSION_1_1};
#ifdef OWN_VOLK
    CHECK(volkInitialize() == VK_SUCCESS);
#endif
    const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = host.api_version};
    const VkInstanceCreateInfo instance = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                           .pApplicationInfo = &application};
    CHECK(vkCreateInstance(&instance, NULL, &host.instance) == VK_SUCCESS);
#ifdef OWN_VOLK
    volkLoadInstance(host.instance);
#endif
    host.get_instance_proc_addr = vkGetInstanceProcAddr;
    uint32_t count = 1;
    CHECK(vkEnumeratePhysicalDevices(host.instance, &count, &host.physical_device) >= 0 && count);

    VkQueueFamilyProperties families[16];
    count = 16;
    vkGetPhysicalDeviceQueueFamilyProperties(host.physical_device, &count, families);
    while (!(families[host.queue_family].queueFlags & VK_QUEUE_COMPUTE_BIT))
        CHECK(++host.queue_family < count);
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = host.queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo device = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                       .queueCreateInfoCount = 1,
                                       .pQueueCreateInfos = &queue};
    CHECK(vkCreateDevice(host.physical_device, &device, NULL, &host.device) == VK_SUCCESS);
#ifdef OWN_VOLK
    volkLoadDevice(host.device);
#endif
    vkGetDeviceQueue(host.device, host.queue_family, 0, &host.queue);
    return host;
}

static void light(vlit_context *context, uint32_t colors[2])
{
    static const float vertices[2][6] = {{0, 0, 5, 0, 0, -1}, {1, 0, 5, 0.8F, 0, -0.6F}};
    vlit_light sun = vlit_light_default(VLIT_LIGHT_DIRECTIONAL);
    sun.diffuse = (vlit_color){1, 1, 1, 0};
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position = (vlit_attribute){vertices[0], sizeof *vertices, VLIT_FORMAT_FLOAT3};
    draw.vertices.normal = (vlit_attribute){vertices[0] + 3, sizeof *vertices, VLIT_FORMAT_FLOAT3};
    draw.vertex_count = 2;
    draw.material.diffuse = (vlit_color){1, 0.4F, 0, 1};
    draw.diffuse = (vlit_output){colors, 0, VLIT_FORMAT_BGRA8};
    vlit_job job = vlit_job_default();
    job.lights = &sun, job.light_count = 1;
    job.draws = &draw, job.draw_count = 1;
    CHECK(vlit_job_run(context, &job, &error) == VLIT_OK);
    vlit_context_destroy(context);
}

int main(int argc, char **argv)
{
    const vlit_vulkan_device host = make_device();
    const PFN_vkDeviceWaitIdle wait_idle = vkDeviceWaitIdle;
    const PFN_vkDestroyInstance destroy_instance = vkDestroyInstance;
    uint32_t imported[2] = {0}, made[2] = {0};

    vlit_context *context = NULL;
    CHECK(vlit_vulkan_import(NULL, &host, &context, &error) == VLIT_OK);
    light(context, imported);
    vlit_options options = vlit_options_default();
    options.device = argv[argc - 1];
    CHECK(vlit_context_create(&options, &context, &error) == VLIT_OK);
    light(context, made);
    CHECK(memcmp(imported, made, sizeof made) == 0);

    CHECK(vkDeviceWaitIdle == wait_idle && vkDestroyInstance == destroy_instance);
#ifdef OWN_VOLK
    CHECK(volkGetLoadedInstance() == host.instance && volkGetLoadedDevice() == host.device);
#endif
    CHECK(vkDeviceWaitIdle(host.device) == VK_SUCCESS);
    vkDestroyDevice(host.device, NULL);
    vkDestroyInstance(host.instance, NULL);
    printf("0x%08x 0x%08x\n", (unsigned)imported[0], (unsigned)imported[1]);
    return 0;
}
