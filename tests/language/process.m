/* For building.sh: ends in dispatch_main(), or with an argument in an uncaught exception. */
#import <Foundation/Foundation.h>

@interface Unnamed : NSObject
@end

@implementation Unnamed
+ (void)load
{
    puts("loaded");
}
@end

@implementation NSString (Answer)
- (int)answer
{
    return 2 * self.intValue;
}
@end

static void handle(NSException *exception)
{
    NSLog(@"handling %@", exception.name);
}

int main(int count, char **arguments __attribute__((unused)))
{
    NSSetUncaughtExceptionHandler(handle);
    if (count > 1)
        @throw [NSException exceptionWithName:@"Lost" reason:@"for 2 reasons" userInfo:@{}];
    dispatch_async(dispatch_get_main_queue(), ^{
      printf("the main queue has %d\n", [@"21" answer]);
      exit(EXIT_SUCCESS);
    });
    dispatch_main();
}
