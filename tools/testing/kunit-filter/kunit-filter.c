// SPDX-License-Identifier: GPL-2.0
/*
 * Linux 6.1 applies kunit.filter_glob to built-in tests only. This hides a
 * module's other suites from KUnit as the module loads. 6.1 also runs the suites
 * before it has set the module's parameters, so this sets them early.
 */
#include <kunit/test.h>
#include <linux/device/driver.h>
#include <linux/glob.h>
#include <linux/module.h>
#include <linux/slab.h>

static char *suites = "*";
module_param(suites, charp, 0444);
MODULE_PARM_DESC(suites, "glob for the names of the suites to run");

static void set_parameters(struct module *mod)
{
	char *copy = kstrdup(mod->args, GFP_KERNEL | __GFP_NOFAIL);
	char *args = skip_spaces(copy), *name, *value;
	const struct kernel_param *kp;

	/* A bad value fails the load when the kernel sets it again. */
	while (*args) {
		args = next_arg(args, &name, &value);
		for (kp = mod->kp; kp < mod->kp + mod->num_kp; kp++)
			if (value && !strcmp(kp->name, name))
				kp->ops->set(value, kp);
	}

	kfree(copy);
}

static int filter_suites(struct notifier_block *nb, unsigned long state, void *data)
{
	struct module *mod = data;
	int i, kept = 0;

	if (state != MODULE_STATE_COMING || !mod->num_kunit_suites)
		return NOTIFY_DONE;

	set_parameters(mod);
	for (i = 0; i < mod->num_kunit_suites; i++)
		if (glob_match(suites, mod->kunit_suites[i]->name))
			mod->kunit_suites[kept++] = mod->kunit_suites[i];
	mod->num_kunit_suites = kept;

	return NOTIFY_OK;
}

static struct notifier_block filter_notifier = {
	.notifier_call = filter_suites,
	/* Ahead of KUnit's own */
	.priority = 1,
};

module_driver(filter_notifier, register_module_notifier, unregister_module_notifier);

MODULE_DESCRIPTION("Filter the KUnit suites of modules by name");
MODULE_LICENSE("GPL");
